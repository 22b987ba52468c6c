package input

// A Table settles what a delimited text file leaves ambiguous.
type Table struct{}
