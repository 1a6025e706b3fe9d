Problem:    
Rows:       2
Columns:    2
Non-zeros:  4
Status:     INFEASIBLE (FINAL)
Objective:  obj = 4.423793359 (MINimum)

   No.   Row name        Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 c1                    4.42379             3                     1.91951 
     2 c2                    4.42379                           1      -1.48361 

   No. Column name       Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 x                      2.2119             0                    0.564095 
     2 y                      2.2119             0                    0.564095 

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 3.42e+00 on row 2
        max.rel.err = 1.71e+00 on row 2
        PRIMAL SOLUTION IS INFEASIBLE

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
