Maximize
 obj: x
Subject To
Bounds
 -inf <= x <= -0.00000000005
Generals
 x
End
