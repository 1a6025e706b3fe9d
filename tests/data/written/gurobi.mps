NAME profit
OBJSENSE MAX
ROWS
 N  OBJ
 L  cap     
 G  a_rather_long_row_name
 G  x       
COLUMNS
    x         OBJ       3
    x         cap       3
    x         a_rather_long_row_name  -1
    x         x         1
    MARKER    'MARKER'                 'INTORG'
    a_rather_long_variable_name  OBJ       2
    a_rather_long_variable_name  cap       1
    a_rather_long_variable_name  x         -1
    MARKER    'MARKER'                 'INTEND'
    idle      OBJ       0
    z         OBJ       -1
    z         a_rather_long_row_name  3
    MARKER    'MARKER'                 'INTORG'
    b         OBJ       1.5
    b         cap       1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS1      cap       10.5
    RHS1      a_rather_long_row_name  -7
    RHS1      x         -2
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 LI BND1      a_rather_long_variable_name  0
 FR BND1      z       
 UP BND1      b         1
ENDATA
