Maximize
 obj: - 3 x1 - 7 x2
Subject To
 c1: - 3 x1 - 2 x2 <= 12
 c2: 9 x1 + x2 <= -26
Bounds
 x1 free
 x2 free
Generals
 x1 x2
End
