Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf        1.875           -0  x
        1     BS            0          inf        3.875           -0  a_rather_long_variable_name
        2     LB            0          inf            0           -0  idle
        3     BS         -inf          inf     -1.70833           -0  z
        4     UB            0            1            1     0.333333  b
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB         -inf         10.5         10.5      1.16667  cap
        1     LB           -7          inf           -7    -0.333333  a_rather_long_row_name
        2     LB           -2          inf           -2    -0.833333  x

Model status: Optimal

Objective value: 16.5833333333333
