\ A narrow region: the point bounces between the two boundaries before it lands.
Maximize
 value: 2 x + 2 y
Subject To
 below: 6 x - 5 y <= 13
 above: - 4 x + 7 y <= 10
General
 x y
End
