* raycoord-notes 1
* raycoord model an_awkward_model an%20awkward%20model
* raycoord variable x2 %D1%86%D0%B5%D0%BD%D0%B0%20%D0%B7%D0%B0%20%D0%BA%D0%B3
* raycoord variable never_used never%20used
* raycoord row 2_free 2%20free
* raycoord row c_RHS RHS
* raycoord row range_2 range
* raycoord range crossed crossed_upper
NAME          an_awkward_model
OBJSENSE
    MAX
ROWS
 N  range_2
 G  range
 L  empty
 G  crossed
 L  crossed_upper
 N  2_free
 E  c_RHS
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x[1]      crossed   1
    x[1]      crossed_upper  1
    MARKER    'MARKER'                 'INTEND'
    x2        range_2   1/3
    x2        range     2/7
    x2        2_free    1
    end       range_2   -1
    end       range     1
    end       2_free    -1
    never_used  range_2   0
    MARKER    'MARKER'                 'INTORG'
    x(1)      range_2   1e-400
    x(1)      c_RHS     1e40
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       range_2   22/7
    RHS       range     1
    RHS       crossed   3
    RHS       crossed_upper  2
RANGES
    RNG       range     1.5
BOUNDS
 UP BND       x[1]      1e35/1
 MI BND       x2
 UP BND       x2        -1
 LO BND       end       5
 UP BND       end       4
 UP BND       x(1)      1
ENDATA
