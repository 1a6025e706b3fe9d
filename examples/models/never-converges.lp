\ The ray points right, so the plane x = floor(O) lies behind it and the start is outside.
Maximize
 value: - 3 x + y
Subject To
 above: x + 4 y <= 31
 below: 4 x + 3 y >= 44
General
 x y
End
