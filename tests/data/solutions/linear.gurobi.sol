# Solution for model profit
# Objective value = 1.6583333333333336e+01
x 1.875
a_rather_long_variable_name 3.875
idle 0
z -1.7083333333333333e+00
b 1
