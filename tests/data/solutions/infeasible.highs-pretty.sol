Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   0          inf                            x
        1                   0          inf                            y
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   3          inf                            c1
        1                -inf            1                            c2

Model status: Infeasible

Objective value: 0
