package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify/methods/center"
	"github.com/exactlp/exactlp/rat"
)

func (a *app) centerCommand() *cobra.Command {
	options := center.Options{Digits: center.DefaultDigits}
	var plotPath string
	cmd := &cobra.Command{
		Use:     "center A B",
		GroupID: groupMethods,
		Short:   "Find a center of the polytope Ax = b, x ≥ 0, or prove it empty",
		Long: `Find a center of the polytope Ax = b, x ≥ 0 by growing a ball inside it.

The status is interior, boundary (there are points, but none inside) or empty,
and is proved. The point satisfies the constraints exactly, and the radius is a
lower bound. Where the ball ends outside, the exact solver finds the largest one.

Files are delimited text, JSON, Matrix Market or .npy. Indices start at 0.`,
		Example: `  certify center A.csv b.csv
  certify center A.csv b.csv --digits 50 --json
  certify center A.csv b.csv --plot center.svg`,
		Args:        arguments(2, 2),
		Annotations: undecidedStatus(),
		RunE: a.action(func(ctx context.Context, args []string) error {
			return a.center(ctx, args, options, plotPath)
		}),
	}
	cmd.Flags().Var(countFlag(&options.Digits, 1), "digits", "significant digits of the center and the radius")
	addPlotFlag(cmd, &plotPath, "a two-dimensional polytope")
	addMemoryFlag(cmd, &options.MaxBytes)
	a.addMatrixFlags(cmd)
	return cmd
}

func (a *app) center(ctx context.Context, args []string, options center.Options, plotPath string) error {
	if options.Digits > center.MaxDigits {
		return usageErrorf("--digits must be at most %d", center.MaxDigits)
	}
	matrix, b, err := a.readSystem(args)
	if err != nil {
		return err
	}
	if err := errors.Join(a.checkOutputs(plotPath), a.checkEntries(len(matrix.Columns), len(matrix.Columns), "")); err != nil {
		return err
	}
	options.Progress = a.progress()
	r, err := center.Find(ctx, matrix, b, options)
	if err != nil {
		return explainTooLarge(err, "")
	}
	if plotPath != "" && errors.Is(r.Plot(io.Discard), center.ErrNoPlot) {
		why := "Ax = b alone shows that the polytope is empty"
		if r.Dimension >= 0 && r.Dimension != 2 {
			why = fmt.Sprintf("the solutions of Ax = b have %s, not 2", count(r.Dimension, "dimension"))
		}
		a.warn(fmt.Sprintf("%s is not written: %s", plotPath, why))
	} else if err := a.writeFile(ctx, plotPath, r.Plot); err != nil {
		return err
	}
	if a.json {
		return a.printJSON(a.centerJSON(r))
	}
	a.printCenter(r, options.Digits)
	return nil
}

type centerJSON struct {
	Status    center.Status `json:"status"`
	Method    center.Method `json:"method"`
	X         []string      `json:"x,omitempty"`
	Radius    string        `json:"radius,omitempty"`
	Y         []string      `json:"y,omitempty"`
	Unbounded bool          `json:"unbounded"`
	Ray       []string      `json:"ray,omitempty"`
	Dimension int           `json:"dimension"`
	Fixed     []int         `json:"fixed,omitempty"`
	Numbers   string        `json:"numbers"`
	Warnings  []string      `json:"warnings,omitempty"`
}

func (a *app) centerJSON(r *center.Result) centerJSON {
	report := centerJSON{
		Status: r.Status, Method: r.Method, X: r.X.Strings(), Y: r.Y.Strings(), Unbounded: r.Ray.Len() > 0, Ray: r.Ray.Strings(),
		Dimension: r.Dimension, Fixed: r.Fixed, Numbers: a.reading.Numbers.String(), Warnings: a.warnings,
	}
	if r.Radius != nil {
		report.Radius, _ = rat.ExactDecimal(r.Radius)
	}
	return report
}

func (a *app) printCenter(r *center.Result, digits int) {
	switch {
	case r.Status == center.Empty:
		a.printf("empty: y has yᵀA ≤ 0 and yᵀb > 0, so no x ≥ 0 has Ax = b\n")
		a.printVector("y", r.Y)
	case r.Status == center.Boundary:
		a.printf("boundary: the polytope has points, but no ball fits inside\n")
	case r.Dimension == 0:
		a.printf("interior: the polytope is a single point\n")
	default:
		radius, _ := rat.ExactDecimal(r.Radius)
		a.printf("interior: a ball of radius %s fits around x, in %s\n", radius, count(r.Dimension, "dimension"))
	}
	if r.X.Len() <= tableRows && fractionTable(r.X, r.X.Len()) == nil {
		for i := range r.X.Num {
			a.printf("x[%d] ≈ %s\n", i, decimalAt(r.X, i, digits))
		}
	} else if r.Status != center.Empty {
		a.printVector("x", r.X)
	}
	if len(r.Fixed) > 0 && r.Dimension > 0 {
		a.printf("coordinates that Ax = b fixes: %s\n", indexRanges(r.Fixed))
	}
	if r.Ray.Len() > 0 {
		a.printf("the polytope is unbounded, along d\n")
		a.printVector("d", r.Ray)
	}
	if r.Method == center.Fallback {
		a.printf("Algorithm 2 did not end inside, so the exact solver decided\n")
	}
	a.printReading()
}
