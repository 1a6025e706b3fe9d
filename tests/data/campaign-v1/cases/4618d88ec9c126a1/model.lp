Maximize
 obj: x
Subject To
 c1: x <= 0.99999999999999999999
Generals
 x
End
