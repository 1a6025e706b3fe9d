Maximize
 obj: 0 x + y
Subject To
 c1: - 2 x + y <= 0
 c2: 4 x - y <= 1
Bounds
 x free
 y free
Generals
 x y
End
