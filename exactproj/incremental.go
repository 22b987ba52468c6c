package exactproj

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/exactlp/exactlp/rat"
)

// An Outcome says how an equation relates to those before it.
type Outcome int

// The outcomes of adding an equation.
const (
	// Independent: the row is no combination of earlier rows.
	Independent Outcome = iota + 1
	// Redundant: the equation follows from earlier ones.
	Redundant
	// Inconsistent: the equation contradicts earlier ones, and was left out.
	Inconsistent
)

// String returns the outcome's name in lower case.
func (o Outcome) String() string {
	switch o {
	case Independent:
		return "independent"
	case Redundant:
		return "redundant"
	case Inconsistent:
		return "inconsistent"
	}
	return fmt.Sprintf("Outcome(%d)", int(o))
}

// Incremental is Algorithm 1 as the paper prints it, in big.Rat. It takes one
// equation at a time; Solve is much faster when all are known at the start.
type Incremental struct {
	p    *rat.Dense
	x    []*big.Rat
	rank int
}

// NewIncremental starts with n unknowns and no equation: P = I and x = 0.
func NewIncremental(n int) *Incremental {
	s := &Incremental{p: rat.NewDense(n, n), x: rat.NewDense(1, n).Data}
	for i := range n {
		s.p.Set(i, i, big.NewRat(1, 1))
	}
	return s
}

// Add takes in the equation aᵀx = b. It panics unless a has an entry for each unknown.
func (s *Incremental) Add(a []*big.Rat, b *big.Rat) Outcome {
	if len(a) != len(s.x) {
		panic(fmt.Sprintf("exactproj: a row of %d entries for %d unknowns", len(a), len(s.x)))
	}
	return s.step(context.Background(), a, b)
}

// step is the paper's procedure STEP. If ctx ends, it leaves s spoiled.
func (s *Incremental) step(ctx context.Context, a []*big.Rat, b *big.Rat) Outcome {
	v := mulVec(ctx, s.p, a)             // v := Pa
	y := dot(v, v)                       // y := ‖v‖²
	b = new(big.Rat).Sub(b, dot(a, s.x)) // b := b − aᵀx
	switch {
	case y.Sign() != 0:
		for i := 0; i < len(v) && ctx.Err() == nil; i++ {
			subtract(s.p.Row(i), new(big.Rat).Quo(v[i], y), v) // P := P − vvᵀ/y
		}
		subtract(s.x, b.Neg(b).Quo(b, y), v) // x := x + bv/y
		s.rank++
		return Independent
	case b.Sign() != 0:
		return Inconsistent
	}
	return Redundant
}

// X returns the solution of least norm of the equations taken so far.
func (s *Incremental) X() []*big.Rat { return slices.Clone(s.x) }

// P returns the projector onto their null space.
func (s *Incremental) P() *Matrix { return fromDense(s.p) }

// Rank returns how many of them are independent.
func (s *Incremental) Rank() int { return s.rank }

func dot(u, v []*big.Rat) *big.Rat {
	var sum, term big.Rat
	for i := range u {
		sum.Add(&sum, term.Mul(u[i], v[i]))
	}
	return &sum
}

func mulVec(ctx context.Context, a *rat.Dense, x []*big.Rat) []*big.Rat {
	y := rat.NewDense(1, a.Rows).Data
	for i := 0; i < len(y) && ctx.Err() == nil; i++ {
		y[i] = dot(a.Row(i), x)
	}
	return y
}

// subtract replaces the entries of u by those of u − c·v.
func subtract(u []*big.Rat, c *big.Rat, v []*big.Rat) {
	for i := range u {
		term := new(big.Rat).Mul(c, v[i])
		u[i] = term.Sub(u[i], term)
	}
}
