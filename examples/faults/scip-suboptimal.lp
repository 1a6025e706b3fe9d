\ SCIP 10.0.2 returns 0 as optimal. The optimum is -30/13.
Minimize
 obj: - x1
Subject To
 c1: 0.0000000026 x1 <= 0.000000006
 c2: - 4.5 x1 >= -11
Bounds
 0 <= x1 <= 3
End
