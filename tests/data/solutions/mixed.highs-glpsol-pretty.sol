Problem:    mixed
Rows:       4
Columns:    5 (2 integer, 1 binary)
Non-zeros:  11
Status:     INTEGER OPTIMAL
Objective:  profit = 16.11111111 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 cap                      10.5                        10.5 
     2 a_rather_long_row_name
                                  -7            -7               
     3 x                    -1.83333            -2               
     4 profit                16.1111                             

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 x                     2.16667             0               
     2 a_rather_long_variable_name
                    *              4             0               
     3 idle                        0             0               
     4 z                    -1.61111                             
     5 b            *              0             0             1 

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
