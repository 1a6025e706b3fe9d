\ GLPK 5.0 returns 0 as optimal, which violates the row by 1. The model is infeasible.
Minimize
 obj: 0 x1
Subject To
 c1: 100000 x1 <= -1
End
