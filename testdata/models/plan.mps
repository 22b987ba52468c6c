* Problem:
* Class:      LP
* Rows:       2
* Columns:    2
* Non-zeros:  4
* Format:     Free MPS
*
NAME
ROWS
 N R0000000
 L space
 L time
COLUMNS
 x R0000000 1 space 1
 x time 1
 y R0000000 2 space 1
 y time 3
RHS
 RHS1 space 4 time 6
ENDATA
