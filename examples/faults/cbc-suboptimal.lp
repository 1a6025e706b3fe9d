\ CBC 2.10.8 returns (0, 1) as optimal. (1, 0) is better by 1.
Minimize
 obj: 0 x1 + x2
Subject To
 c1: 10000 x1 + x2 >= 1
Generals
 x1
End
