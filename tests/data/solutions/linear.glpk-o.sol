Problem:    
Rows:       3
Columns:    5
Non-zeros:  7
Status:     OPTIMAL
Objective:  profit = 16.58333333 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 cap          NU          10.5                        10.5       1.16667 
     2 a_rather_long_row_name
                    NL            -7            -7                   -0.333333 
     3 x            NL            -2            -2                   -0.833333 

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 x            B          1.875             0               
     2 a_rather_long_variable_name
                    B          3.875             0               
     3 idle         NL             0             0                       < eps
     4 z            B       -1.70833                             
     5 b            NU             1             0             1      0.333333 

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 4.44e-16 on row 3
        max.rel.err = 5.08e-17 on row 3
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.DE: max.abs.err = 4.44e-16 on column 1
        max.rel.err = 5.12e-17 on column 1
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
