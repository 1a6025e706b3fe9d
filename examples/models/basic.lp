\ The basic case: one rounding from the start point reaches the optimum.
Maximize
 value: 3 x + 5 y
Subject To
 top: x + 4 y <= 29
 right: 2 x + y <= 20
General
 x y
End
