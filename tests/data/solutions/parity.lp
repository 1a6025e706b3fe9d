Minimize
 obj: x + y
Subject To
 c1: 2 x + 2 y = 3
Bounds
 x <= 5
 y <= 5
Generals
 x y
End
