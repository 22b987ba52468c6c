* A workshop plans a week of chairs, tables and shelves.
NAME          WORKSHOP
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  labour
 G  orders
COLUMNS
    chairs    profit            20.5   wood               1.5
    chairs    labour               3   orders               1
    tables    profit              48   wood                 7
    tables    labour               4   orders               1
    shelves   profit              12   wood               2.2
    shelves   labour             1.1
RHS
    RHS       wood               100   labour              90
    RHS       orders              10
BOUNDS
 UP BOUND     shelves              8
ENDATA
