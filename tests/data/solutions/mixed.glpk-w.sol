c Problem:    
c Rows:       3
c Columns:    5
c Non-zeros:  7
c Status:     INTEGER OPTIMAL
c Objective:  profit = 16.11111111 (MAXimum)
c
s mip 3 5 o 16.1111111111111
i 1 10.5
i 2 -7
i 3 -1.83333333333333
j 1 2.16666666666667
j 2 4
j 3 0
j 4 -1.61111111111111
j 5 0
e o f
