Maximize
 obj: - x - y
Subject To
Bounds
 x >= 0.1
Generals
 x y
End
