\ HiGHS 1.16.1 calls this infeasible. (0, 2, 0) is optimal.
Minimize
 obj: - x1 + 0 x2 + 0 x3
Subject To
 c1: - x1 + x2 - x3 >= 1.000001
Bounds
 0 <= x2 <= 2
Generals
 x1
End
