Maximize
 obj: 0 x + 0 y + z
Subject To
 c1: - 4 x + y + z <= 0
 c2: - x - y <= 0
Bounds
 -inf <= x <= 0.4
 y free
 z free
Generals
 x y z
End
