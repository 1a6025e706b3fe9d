\ CBC 2.10.8 calls this infeasible. It is unbounded.
Minimize
 obj: - x1 + 0 x2
Subject To
 c1: - 3 x2 <= -1
Generals
 x2
End
