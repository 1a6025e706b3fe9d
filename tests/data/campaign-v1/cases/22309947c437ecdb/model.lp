Maximize
 obj: - 34 x1 + 35 x2
Subject To
 c1: - 6 x1 - x2 <= 25
 c2: - 7 x1 + 9 x2 <= -16
Bounds
 x1 free
 x2 free
Generals
 x1 x2
End
