Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf      2.16667               Continuous  x
        1                   0          inf            4               Integer     a_rather_long_variable_name
        2                   0          inf            0               Continuous  idle
        3                -inf          inf     -1.61111               Continuous  z
        4                   0            1           -0               Integer     b
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                -inf         10.5         10.5               cap
        1                  -7          inf           -7               a_rather_long_row_name
        2                  -2          inf     -1.83333               x

Model status: Optimal

Objective value: 16.1111111111111
Objective bound: 16.1111111111111
MIP rel gap: 0%
