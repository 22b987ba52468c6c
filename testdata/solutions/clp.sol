Optimal - objective value      -3.6666667
      0 x             0.33333333                       0
      1 y                      0               1.6666667
      2 z                      4                      -1
