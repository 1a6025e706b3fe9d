c Problem:    linear
c Rows:       4
c Columns:    5
c Non-zeros:  11
c Status:     OPTIMAL
c Objective:  profit = 16.58333333 (MAXimum)
c
s bas 4 5 f f 16.5833333333333
i 1 u 10.5 1.1666666666667
i 2 l -7 -0.3333333333333
i 3 l -2 -0.8333333333333
i 4 b 16.583333333333 0
j 1 b 1.875 0
j 2 b 3.875 0
j 3 l 0 0
j 4 b -1.7083333333333 0
j 5 u 1 0.3333333333333
e o f
