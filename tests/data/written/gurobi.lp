\ Model profit
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  3 x + 2 a_rather_long_variable_name + 0 idle - z + 1.5 b
Subject To
 cap: 3 x + a_rather_long_variable_name + b <= 10.5
 a_rather_long_row_name: - x + 3 z >= -7
 x: x - a_rather_long_variable_name >= -2
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 z free
 b <= 1
Generals
 a_rather_long_variable_name b
End
