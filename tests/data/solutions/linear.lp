Maximize
 profit: 3 x + 2 a_rather_long_variable_name + 0 idle - z + 1.5 b
Subject To
 cap: 3 x + a_rather_long_variable_name + b <= 10.5
 a_rather_long_row_name: 3 z - x >= -7
 x: x - a_rather_long_variable_name >= -2
Bounds
 z free
 b <= 1
End
