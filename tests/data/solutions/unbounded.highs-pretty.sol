Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf            1            0  x
        1     LB            0          inf            0           -2  y
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB         -inf            1            1           -1  c1

Model status: Unbounded

Objective value: -1
