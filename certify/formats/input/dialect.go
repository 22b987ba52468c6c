package input

import "math/big"

// A Dialect settles the points on which solvers read one model file differently.
// A zero field takes the format's default, with a warning if the file has the
// feature in question; a field that is set silences that warning.
type Dialect struct {
	Sense         Sense
	Constant      Constant
	NegativeUpper NegativeUpper
	MarkerBounds  MarkerBounds
	Repeats       Repeats
	Sets          Sets
	// Infinity is the magnitude from which a bound, side or range is infinite.
	// Nil means 1e20. Zero means that every number is finite.
	Infinity *big.Rat
}

// A Sense overrides the direction that a file gives its objective.
type Sense string

// The directions.
const (
	SenseMin Sense = "min"
	SenseMax Sense = "max"
)

// A Constant says what an MPS right-hand side v on the objective row means.
type Constant string

// The readings of v.
const (
	ConstantMinus  Constant = "minus"  // the constant is −v; the default
	ConstantPlus   Constant = "plus"   // the constant is v
	ConstantIgnore Constant = "ignore" // there is no constant
)

// A NegativeUpper gives the lower bound of a column that states only an upper
// bound below zero.
type NegativeUpper string

// The lower bounds of such a column.
const (
	NegativeUpperFree NegativeUpper = "free" // −∞; the default in MPS
	NegativeUpperZero NegativeUpper = "zero" // 0, so the bounds cross; the default in CPLEX LP
)

// MarkerBounds gives the upper bound of a column between MPS integer markers
// that states none.
type MarkerBounds string

// The upper bounds of such a column.
const (
	MarkerBinary    MarkerBounds = "binary"    // 1, but +∞ if it states a lower bound; the default
	MarkerCapped    MarkerBounds = "capped"    // always 1
	MarkerUnbounded MarkerBounds = "unbounded" // always +∞
)

// Repeats says what becomes of a coefficient, side or bound that is given twice.
// By default MPS refuses it, and CPLEX LP sums terms and keeps the last bound.
type Repeats string

// The rules for a repeated value.
const (
	RepeatsFirst Repeats = "first"
	RepeatsLast  Repeats = "last"
	RepeatsSum   Repeats = "sum" // for coefficients; sides and bounds keep the default
)

// Sets says which of several RHS, RANGES or BOUNDS sets of an MPS file count.
type Sets string

// The choices of sets.
const (
	SetsFirst Sets = "first" // the default
	SetsAll   Sets = "all"
)

// An Alternative is another Dialect under which a file states another model.
type Alternative struct {
	Flag    string // what selects it on the command line: "--constant plus"
	Reason  string // who reads the file so, as a clause
	Dialect Dialect
}
