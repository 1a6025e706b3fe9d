Model status
Optimal

# Primal solution values
Feasible
Objective 16.5833333333333
# Columns -4 sparse
x 1.875 0
a_rather_long_variable_name 3.875 1
z -1.7083333333333 3
b 1 4
