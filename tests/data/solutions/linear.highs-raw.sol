Model status
Optimal

# Primal solution values
Feasible
Objective 16.5833333333333
# Columns 5
x 1.875
a_rather_long_variable_name 3.875
idle 0
z -1.7083333333333
b 1
# Rows 3
cap 10.5
a_rather_long_row_name -7
x -2

# Dual solution values
Feasible
# Columns 5
x 0
a_rather_long_variable_name 0
idle 0
z 0
b 0.3333333333333
# Rows 3
cap 1.1666666666667
a_rather_long_row_name -0.3333333333333
x -0.8333333333333

# Basis
HiGHS_basis_file v2
Valid
# Columns 5
x 1
a_rather_long_variable_name 1
idle 0
z 1
b 2
# Rows 3
cap 2
a_rather_long_row_name 0
x 0
