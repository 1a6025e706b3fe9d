Maximize
 obj: - x + y
Subject To
Bounds
 -0.1 <= x <= 0
 -inf <= y <= 0.2
Generals
 x y
End
