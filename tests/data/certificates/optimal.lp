Maximize
 profit: 5 x + 4 у + 25
Subject To
 wood: 6 x + 4 у <= 24
 labour: 0.5 x + у <= 3
Bounds
 0 <= x <= 5
 0 <= у <= 5
General
 x у
End
