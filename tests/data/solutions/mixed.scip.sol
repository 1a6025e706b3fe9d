objective value:                     16.1111111111111
a_rather_long_variable_name                         4 	(obj:2)
z                                   -1.61111111111111 	(obj:-1)
x                                    2.16666666666667 	(obj:3)
