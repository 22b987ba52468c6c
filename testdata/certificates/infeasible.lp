Minimize
 cost: x
Subject To
 least: x + y >= 3
 most: 2 x + 2 y <= 1
End
