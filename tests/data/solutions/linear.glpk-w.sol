c Problem:    
c Rows:       3
c Columns:    5
c Non-zeros:  7
c Status:     OPTIMAL
c Objective:  profit = 16.58333333 (MAXimum)
c
s bas 3 5 f f 16.5833333333333
i 1 u 10.5 1.16666666666667
i 2 l -7 -0.333333333333333
i 3 l -2 -0.833333333333333
j 1 b 1.875 0
j 2 b 3.875 0
j 3 l 0 0
j 4 b -1.70833333333333 0
j 5 u 1 0.333333333333333
e o f
