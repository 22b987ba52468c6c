Minimize
 cost: x + 2 y - z
Subject To
 need: 3 x + y >= 1
 cap: x + z <= 5
Bounds
 z <= 4
End
