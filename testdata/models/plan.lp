Maximize
 gain: x + 2 y
Subject To
 space: x + y <= 4
 time: x + 3 y <= 6
End
