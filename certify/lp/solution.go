package lp

import "math/big"

// A Status is what is claimed or proved about a model. The zero value says nothing.
type Status string

// The statuses. InfeasibleOrUnbounded is only ever a claim.
const (
	Optimal               Status = "optimal"
	Feasible              Status = "feasible"
	Infeasible            Status = "infeasible"
	Unbounded             Status = "unbounded"
	InfeasibleOrUnbounded Status = "infeasible-or-unbounded"
)

// A Solution is a solver's answer to a Model, not yet trusted. Its slices follow
// the model's order, and are nil where the solver gave nothing.
type Solution struct {
	// Claim is the solver's status. A point without one claims Feasible.
	Claim Status
	// X is the point. A nil entry is a value that the solver left unknown. Under a
	// claim that needs no point, it is whatever the solver had last.
	X []*big.Rat
	// Y holds the rows' duals: the change of the objective per unit of each side.
	// Under an Infeasible claim it may hold Farkas multipliers, of either sign.
	Y []*big.Rat
	// Ray is a direction of unboundedness, by column.
	Ray []*big.Rat
	// Objective is the value that the solver stated.
	Objective *big.Rat
	Basis     *Basis

	// Format names the file format, for reports.
	Format string
	// Digits is the number of significant digits that the format is known to
	// print, or 0 if it prints exactly or the number is unknown.
	Digits int
}

// A Position says where a basis puts a column, or a row's activity.
type Position uint8

// The positions. A nonbasic position on an infinite side means the other side,
// or 0 if both are infinite.
const (
	AtLower Position = iota
	Basic
	AtUpper
	AtZero
)

// A Basis gives the Position of each column and row. It is only ever a hint: one
// that is singular, or has too few or too many basic members, gets repaired.
type Basis struct {
	Columns, Rows []Position
}
