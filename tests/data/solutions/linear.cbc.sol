Optimal - objective value 16.58333333
      0 x                                     1.875           5.5511151e-16
      1 a_rather_long_variable_name           3.875            1.110223e-16
      2 idle                                      0                      -0
      3 z                                -1.7083333                       0
      4 b                                         1              0.33333333
