c Problem:    mixed
c Rows:       4
c Columns:    5
c Non-zeros:  11
c Status:     INTEGER OPTIMAL
c Objective:  profit = 16.11111111 (MAXimum)
c
s mip 4 5 o 16.1111111111111
i 1 10.5
i 2 -7
i 3 -1.8333333333333
i 4 16.111111111111
j 1 2.1666666666667
j 2 4
j 3 0
j 4 -1.6111111111111
j 5 0
e o f
