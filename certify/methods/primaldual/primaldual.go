// Package primaldual solves linear programs by the primal-dual algorithm, in
// exact arithmetic throughout.
//
// The algorithm keeps a feasible dual point u. The restricted primal looks for a
// feasible x that moves only the variables whose dual constraint is tight at u.
// If it finds one, both are optimal. If not, its own dual solution is a direction
// v that improves u, and u moves along v until another constraint is tight. A
// step that nothing limits proves the model infeasible.
//
// The package shares no code with package solve, so each can test the other.
package primaldual

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/proof"
	"github.com/exactlp/exactlp/rat"
)

// Options steer Solve. The zero value suits any model without integers.
type Options struct {
	// Relax drops integrality. Without it an integer model is an error.
	Relax bool
	// Start is a feasible dual point to begin at, by row, signed like a
	// certificate's Y. If it is nil, Solve finds one.
	Start []*big.Rat
	// Trace receives each step, and may keep it.
	Trace    func(Step)
	Progress func(stage string, done, total int)
}

// A Phase names the problem that a Step works on.
type Phase string

// The phases. Each is one run of the algorithm.
const (
	// FindStart runs if u = 0 is not dual feasible. It solves the model with each
	// finite side at 0 and each infinite one cut off, which yields a feasible u or
	// an improving ray.
	FindStart Phase = "start"
	// Optimize solves the model itself.
	Optimize Phase = "optimize"
	// FindPoint runs if there is an improving ray. It solves the model without
	// its objective, to tell unbounded from infeasible.
	FindPoint Phase = "point"
)

// A Step is one solve of the restricted primal and the move that follows it.
type Step struct {
	Phase Phase
	// U is the dual point, by row.
	U rat.Vector
	// TightColumns and TightRows list what the restricted primal may move: the
	// columns with no reduced cost and the rows with no multiplier. Fixed columns
	// and equations cannot move, and are left out.
	TightColumns, TightRows []int
	// Shortfall is the restricted primal's optimum: the sum of the amounts by
	// which the rows are missed. If it is 0, U is optimal and the phase ends.
	Shortfall *big.Rat
	// Pivots counts the simplex iterations that the restricted primal took,
	// starting from the basis of the step before.
	Pivots int
	// V is the direction, by row. It is empty if Shortfall is 0.
	V rat.Vector
	// T is the length of the step: the next point is U + T·V. It is nil if
	// Shortfall is 0, or if nothing limits the step and the model is infeasible.
	T *big.Rat
}

// Solve returns a verified certificate that m is optimal, infeasible or unbounded.
func Solve(ctx context.Context, m *lp.Model, options Options) (*lp.Certificate, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if m.HasIntegers() && !options.Relax {
		return nil, errors.New("primaldual: the model has integer columns; set Relax to solve its relaxation")
	}
	if options.Start != nil && len(options.Start) != len(m.Rows) {
		return nil, fmt.Errorf("primaldual: the start has %d entries, but the model has %d rows", len(options.Start), len(m.Rows))
	}
	c, err := decide(ctx, newProblem(m), options)
	if err != nil {
		return nil, err
	}
	c.Relaxed = m.HasIntegers()
	if c.Status == lp.Optimal {
		c.Objective = objective(m, c.X)
	}
	if err := proof.Verify(m, c); err != nil {
		return nil, fmt.Errorf("primaldual: internal error: the certificate is wrong: %w", err)
	}
	return c, nil
}

func decide(ctx context.Context, p *problem, options Options) (*lp.Certificate, error) {
	if p.crossed() {
		return &lp.Certificate{Status: lp.Infeasible}, nil
	}
	u := newRow(rat.NewVector(options.Start), p.sign)
	if p.dualFeasible(u) {
		return run(ctx, p, u, Optimize, options)
	}
	if options.Start != nil {
		return nil, errors.New("primaldual: the start is not dual feasible")
	}

	// Every variable of the cone is boxed, so any u is feasible for it. Its optimum
	// is minus a weighted sum by which the best u breaks p's dual constraints.
	start, err := run(ctx, p.cone(), u, FindStart, options)
	if err != nil {
		return nil, err
	}
	if u = newRow(start.Y, p.sign); p.dualFeasible(u) {
		return run(ctx, p, u, Optimize, options)
	}
	point, err := run(ctx, p.withoutCosts(), newRow(rat.Vector{}, 1), FindPoint, options)
	if err != nil || point.Status == lp.Infeasible {
		return point, err
	}
	return &lp.Certificate{Status: lp.Unbounded, X: point.X, Ray: start.X}, nil
}

// run improves the feasible dual point u until it is optimal, or proves p infeasible.
//
// It ends because u is the simplex method's dual point for a cost of τ = ΣT on
// each artificial variable. A basis is optimal for one interval of τ, and each
// step goes to the end of that interval. For the same reason the numbers in u do
// not grow with the count of steps.
func run(ctx context.Context, p *problem, u *row, phase Phase, options Options) (*lp.Certificate, error) {
	r := newRestricted(p, u)
	for steps := 0; ; steps++ {
		pivots, err := r.solve(ctx, func() {
			if options.Progress != nil {
				options.Progress("primal-dual steps", steps, 0)
			}
		})
		if err != nil {
			return nil, err
		}
		blocking := none
		if !r.feasible() {
			blocking = r.blocking()
		}
		if options.Trace != nil {
			options.Trace(r.describe(phase, pivots, blocking))
		}
		switch {
		case r.feasible():
			return &lp.Certificate{Status: lp.Optimal, X: r.point(), Y: u.vector(p.rows, p.sign)}, nil
		case blocking == none:
			return &lp.Certificate{Status: lp.Infeasible, Y: r.v.vector(p.rows, 1)}, nil
		}
		r.advance(blocking)
	}
}

func objective(m *lp.Model, x rat.Vector) *big.Rat {
	costs := &rat.Sparse{Rows: 1, Columns: make([][]rat.Entry, len(m.Columns))}
	for j := range m.Columns {
		if cost := m.Columns[j].Cost; cost != nil {
			costs.Columns[j] = []rat.Entry{{Value: cost}}
		}
	}
	value := costs.MulVec(x).At(0)
	if m.Constant != nil {
		value.Add(value, m.Constant)
	}
	return value
}
