c Problem:    
c Rows:       2
c Columns:    3
c Non-zeros:  4
c Status:     OPTIMAL
c Objective:  cost = -3.666666667 (MINimum)
c
s bas 2 3 f f -3.66666666666667
i 1 l 1 0.333333333333333
i 2 b 4.33333333333333 0
j 1 b 0.333333333333333 0
j 2 l 0 1.66666666666667
j 3 u 4 -1
e o f
