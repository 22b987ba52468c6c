Maximize
 gain: x + y
Subject To
 apart: x - 2 y = 0.5
General
 x
End
