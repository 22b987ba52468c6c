Minimize
 cost: x
Subject To
 tenth: x = 0.1
End
