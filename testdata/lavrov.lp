\ The example of Misha Lavrov's lecture on the primal-dual algorithm.
Minimize
 cost: 2 x1 + 2 x2 + x3
Subject To
 r1: 2 x1 + x2 - 4 x3 = 3
 r2: 4 x1 - x2 + x3 = 3
End
