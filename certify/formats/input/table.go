package input

// A Table settles what a delimited text file leaves ambiguous. The zero value
// detects everything from the content.
type Table struct {
	// Delimiter separates cells: ',', ';', '|', '\t', or ' ' for any run of blanks.
	Delimiter byte
	// Decimal is the decimal mark, '.' or ','. The other one may group thousands.
	Decimal byte
	// Header says whether the first row names the columns, and Index whether the
	// first column names the rows.
	Header, Index Presence
	// SkipLines is the number of lines to pass over before the table.
	SkipLines int
	// EmptyIsZero reads an empty cell inside the data as 0 instead of refusing it.
	EmptyIsZero bool
}

// A Presence says whether a file has some optional part.
type Presence uint8

// The three answers.
const (
	Detect Presence = iota
	Present
	Absent
)
