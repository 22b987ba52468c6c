NAME          BLANK      VALUES
 XL x              need     0.3333333333
 UL z      _dummy_     4.          
ENDATA
