# Solution for model profit
# Objective value = 1.6111111111111111e+01
x 2.1666666666666665e+00
a_rather_long_variable_name 4
idle 0
z -1.6111111111111112e+00
b 0
