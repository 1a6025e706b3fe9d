Model status
Optimal

# Primal solution values
Feasible
Objective 16.1111111111111
Objective_bound 16.1111111111111
MIP_rel_gap 0
# Columns -3 sparse
x 2.1666666666667 0
a_rather_long_variable_name 4 1
z -1.6111111111111 3
