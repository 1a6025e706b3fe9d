\ The ray points down and left, so both coordinates round down, not to nearest.
Maximize
 value: 5 x + 2 y
Subject To
 below: 6 x - 4 y <= 15
 above: - x + 6 y <= 26
General
 x y
End
