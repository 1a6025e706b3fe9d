\ The narrow region with a third row, which is not in the basis and so is never tested.
Maximize
 value: 2 x + 2 y
Subject To
 below: 6 x - 5 y <= 13
 above: - 4 x + 7 y <= 10
 third: 5 x - 5 y >= 6
General
 x y
End
