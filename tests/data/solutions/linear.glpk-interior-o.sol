Problem:    
Rows:       3
Columns:    5
Non-zeros:  7
Status:     OPTIMAL
Objective:  profit = 16.58333324 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 cap                      10.5                        10.5       1.16667 
     2 a_rather_long_row_name
                                  -7            -7                   -0.333333 
     3 x                          -2            -2                   -0.833333 

   No. Column name       Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 x                       1.875             0                -4.34411e-09 
     2 a_rather_long_variable_name
                               3.875             0                 2.46139e-09 
     3 idle                  1.94562             0                       < eps
     4 z                    -1.70833                              -4.44853e-09 
     5 b                           1             0             1      0.333333 

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 4.45e-09 on column 4
        max.rel.err = 4.45e-09 on column 4
        Medium quality

End of output
