Optimal - objective value 16.11111111
      0 cap                                    10.5              0.88888889
      1 a_rather_long_row_name                   -7             -0.33333333
      2 x                                -1.8333333                      -0
      0 x                                 2.1666667           1.6653345e-16
      1 a_rather_long_variable_name               4               1.1111111
      2 idle                                      0                      -0
      3 z                                -1.6111111                       0
      4 b                                         0              0.61111111
