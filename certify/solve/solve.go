// Package solve solves linear programs exactly. A floating-point simplex method
// guesses a basis, exact arithmetic turns it into a certificate, and package
// proof has accepted every certificate that is returned.
package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exactlp/exactlp/certify/lp"
)

// ErrInteger is returned for a model with integer columns, unless Relax is set.
var ErrInteger = errors.New("solve: the model has integer columns")

// Options steer Solve. The zero value solves from scratch.
type Options struct {
	// Relax drops integrality.
	Relax bool
	// FeasibleOnly ignores the objective: the status is Feasible or Infeasible.
	FeasibleOnly bool
	// Basis is where to start. It is only a hint, as are Point and Duals.
	Basis *lp.Basis
	// Point, by column, gives the start if there is no Basis. Duals, by row, may
	// go with it.
	Point, Duals []float64
	// Progress is called now and then. A total of 0 is unknown.
	Progress func(stage string, done, total int)
}

// A Result is a proved status.
type Result struct {
	lp.Certificate
	// Basis is the last basis. It is a good start for a similar model.
	Basis *lp.Basis
}

// Solve returns m's status with a verified certificate: Optimal, Infeasible or
// Unbounded. It always ends. It fails on bad input, when ctx ends, or if a
// vector of the answer would take more than 2 GiB.
func Solve(ctx context.Context, m *lp.Model, options Options) (*Result, error) {
	if err := validate(m, options); err != nil {
		return nil, err
	}
	e := newEngine(ctx, m, options)
	certificate, err := e.run()
	if err != nil {
		return nil, err
	}
	basis := &lp.Basis{Columns: slices.Clip(e.position[:e.n]), Rows: e.position[e.n:]}
	return &Result{Certificate: *certificate, Basis: basis}, nil
}

func validate(m *lp.Model, o Options) error {
	rows, columns := len(m.Rows), len(m.Columns)
	switch {
	case !o.Relax && m.HasIntegers():
		return ErrInteger
	case o.Basis != nil && (len(o.Basis.Rows) != rows || len(o.Basis.Columns) != columns):
		return fmt.Errorf("solve: the basis is for %d rows and %d columns, but the model has %d and %d", len(o.Basis.Rows), len(o.Basis.Columns), rows, columns)
	case o.Point != nil && len(o.Point) != columns:
		return fmt.Errorf("solve: the point has %d entries, but the model has %d columns", len(o.Point), columns)
	case o.Duals != nil && len(o.Duals) != rows:
		return fmt.Errorf("solve: there are %d duals, but the model has %d rows", len(o.Duals), rows)
	}
	return m.Validate()
}
