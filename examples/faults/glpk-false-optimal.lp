\ GLPK 5.0 returns 0 as optimal. The model is unbounded.
Minimize
 obj: - 0.001 x1
Subject To
 c1: x1 >= 0
End
