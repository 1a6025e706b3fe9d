Maximize
 obj: x + 0 y
Subject To
 c1: x + y <= 0
 c2: - 2 x - 4 y <= 1
Bounds
 x free
 y free
Generals
 x y
End
