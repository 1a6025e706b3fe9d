Maximize
 obj: - x + y
Subject To
Bounds
 x >= -0.4
 -inf <= y <= 0.5
Generals
 x y
End
