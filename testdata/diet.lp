Minimize
 cost: 3 oats + 5 milk
Subject To
 protein: 4 oats + 8 milk >= 50
 energy: 110 oats + 160 milk >= 500
 budget: 3 oats + 5 milk <= 30
Bounds
 milk <= 4
End
