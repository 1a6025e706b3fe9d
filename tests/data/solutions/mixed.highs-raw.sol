Model status
Optimal

# Primal solution values
Feasible
Objective 16.1111111111111
Objective_bound 16.1111111111111
MIP_rel_gap 0
# Columns 5
x 2.1666666666667
a_rather_long_variable_name 4
idle 0
z -1.6111111111111
b 0
# Rows 3
cap 10.5
a_rather_long_row_name -7
x -1.8333333333333

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
