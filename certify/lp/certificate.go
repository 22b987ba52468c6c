package lp

import (
	"math/big"

	"github.com/exactlp/exactlp/rat"
)

// A Certificate is the evidence for a Status. It holds no copy of the model:
// proof.Verify checks it against one. An empty vector stands for all zeros.
type Certificate struct {
	Status Status
	// Objective is the optimum, constant included. A Feasible certificate may
	// state the objective at X; the others leave it nil.
	Objective *big.Rat
	// X is a feasible point, by column. Infeasible needs none.
	X rat.Vector
	// Y holds a multiplier for each row: duals for Optimal, Farkas multipliers
	// for Infeasible.
	Y rat.Vector
	// Ray is an improving direction for Unbounded, by column.
	Ray rat.Vector
	// Relaxed says that the statement is about the model without integrality.
	Relaxed bool
	// Numbers records how the model's decimals were read.
	Numbers rat.Numbers
}
