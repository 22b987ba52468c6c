// Package biproject looks for a feasible point of a linear program by the
// bi-projection methods that Gould compared: it projects, in floats, onto the
// equations Ax = b and onto the bounds l ≤ x ≤ u, in turn or at once.
//
// The point is a claim and no more. certify.Check turns it into a proof.
package biproject

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/exactlp/exactlp/certify/lp"
)

// A Method says how the two projections make a step. With pA and pB for the
// projections, each moves from x to x + α·d.
type Method string

// The methods.
const (
	// Successive has d = pA(pB(x)) − x, for an x with Ax = b.
	Successive Method = "successive"
	// Simultaneous has d = (pA(x) + pB(x))/2 − x.
	Simultaneous Method = "simultaneous"
	// EAPM is Successive with α = ρ‖pB(x) − x‖²/‖d‖².
	EAPM Method = "eapm"
	// EPPM is Simultaneous with α = ρ(‖pA(x) − x‖² + ‖pB(x) − x‖²)/(2‖d‖²).
	EPPM Method = "eppm"
)

// The defaults of Options.
const (
	DefaultRho           = 1.8
	DefaultError         = 1e-7 // safely within the default tolerance of certify.Check
	DefaultMaxIterations = 100_000
)

// Options steer Solve. A zero field means its default.
type Options struct {
	Method Method // EAPM by default
	// OptimalAlpha makes Successive and Simultaneous take the α that leaves the
	// least squared distance to the two sets, instead of 1.
	OptimalAlpha bool
	// Rho, in (0, 2], is the relaxation of EAPM and EPPM.
	Rho float64
	// Error is the max(‖pA(x) − x‖, ‖pB(x) − x‖) at which the iteration has converged.
	Error         float64
	MaxIterations int
	// Observe receives the error at the start, and after each iteration.
	Observe  func(iteration int, err float64)
	Progress func(stage string, done, total int)
}

// A Result is where the iteration ended. Not converging is no error.
type Result struct {
	Converged  bool
	Reason     string // why not
	Iterations int
	// X is the point with the least error so far, by column. Its entries are finite.
	X []float64
	// Error is that of X with its slacks. It is +Inf if it could not be measured.
	Error float64
	// DroppedRows counts the equations that depend on the others.
	DroppedRows int
}

// Solve iterates from the point within the bounds that is nearest to 0. It ignores
// the objective and integrality.
func Solve(ctx context.Context, m *lp.Model, options Options) (*Result, error) {
	options, err := options.completed()
	if err != nil {
		return nil, err
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	form, err := newStandardForm(ctx, m)
	if err != nil {
		return nil, err
	}
	result := &Result{Reason: form.obstacle, Error: math.Inf(1), DroppedRows: form.dropped}
	x := make([]float64, len(form.lower))
	for j := range x {
		x[j] = form.clamp(j, 0)
	}
	if form.obstacle == "" {
		if options.Progress != nil {
			options.Progress("factoring", 0, 0)
		}
		equations, err := newProjector(ctx, form.rows, form.sides, len(x))
		if err != nil {
			return nil, err
		}
		if err := newIteration(form, equations, options).run(ctx, x, result); err != nil {
			return nil, err
		}
	}
	result.X = form.point(x)
	return result, nil
}

func (o Options) completed() (Options, error) {
	switch o.Method {
	case "":
		o.Method = EAPM
	case Successive, Simultaneous, EAPM, EPPM:
	default:
		return o, fmt.Errorf("biproject: unknown method %q", o.Method)
	}
	switch {
	case o.OptimalAlpha && (o.Method == EAPM || o.Method == EPPM):
		return o, fmt.Errorf("biproject: %s chooses its own α", o.Method)
	case !(o.Rho >= 0 && o.Rho <= 2):
		return o, errors.New("biproject: ρ must be above 0 and at most 2")
	case !(o.Error >= 0) || math.IsInf(o.Error, 1):
		return o, errors.New("biproject: the error must be positive and finite")
	case o.MaxIterations < 0:
		return o, errors.New("biproject: the iteration limit is negative")
	}
	o.Rho, o.Error = cmp.Or(o.Rho, DefaultRho), cmp.Or(o.Error, DefaultError)
	o.MaxIterations = cmp.Or(o.MaxIterations, DefaultMaxIterations)
	return o, nil
}
