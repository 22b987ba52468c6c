package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify/methods/sublinear"
	"github.com/exactlp/exactlp/internal/parallel"
	"github.com/exactlp/exactlp/rat"
)

// A boundJob is what the command line asks of bound, and how far it has come.
type boundJob struct {
	bases                []string
	learn, hull, noPoint bool
	psi                  *sublinear.Approximation
	done                 int
}

func (a *app) boundCommand() *cobra.Command {
	job := &boundJob{}
	cmd := &cobra.Command{
		Use:     "bound A C T",
		GroupID: groupMethods,
		Short:   "Bound one linear program's optimum for many right-hand sides",
		Long: `Bound ψ(t) = min{cᵀx : Ax = t, x ≥ 0} exactly, from both sides, for each line t of T.

2m solves prepare each basis of directions. After that a bound costs only products
with t. If T is -, each line is answered as soon as it arrives.`,
		Example: `  certify bound A.csv c.csv demands.csv
  certify bound A.csv c.csv demands.csv --basis D1.csv --basis D2.csv --hull --json
  simulate | certify bound A.csv c.csv - --learn`,
		Args: arguments(3, 3),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.bound(ctx, args, job) }),
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&job.bases, "basis", nil, "use the columns of the m×m matrix in this `file` as a basis; repeatable (default the identity)")
	flags.BoolVar(&job.learn, "learn", false, "solve for any t whose bounds differ, and add its optimal basis")
	flags.BoolVar(&job.hull, "hull", false, "mix the directions of all bases: tighter, but a linear program for each t")
	flags.BoolVar(&job.noPoint, "no-x", false, "leave x out of the JSON; it costs far more than the bounds")
	a.addMatrixFlags(cmd)
	return cmd
}

func (a *app) bound(ctx context.Context, args []string, job *boundJob) error {
	matrix, err := a.readSparse(args[0])
	if err != nil {
		return err
	}
	costs, err := a.readVector(args[1])
	if err != nil {
		return err
	}
	if n := len(matrix.Columns); len(costs) != n {
		return fmt.Errorf("%s: c has length %d, but %s has %s", args[1], len(costs), args[0], count(n, "column"))
	}
	options := sublinear.Options{Bases: make([]*rat.Dense, len(job.bases)), Progress: a.progress()}
	for k, path := range job.bases {
		if options.Bases[k], err = a.readMatrix(path); err != nil {
			return err
		}
	}
	job.psi, err = sublinear.New(ctx, matrix, costs, options)
	if bad, ok := errors.AsType[*sublinear.BasisError](err); ok {
		if errors.Is(bad, rat.ErrSingular) {
			bad.Err = errors.New("it is singular: its columns depend on each other")
		}
		return fmt.Errorf("%s: the matrix is no basis: %w", job.bases[bad.Index], bad.Err)
	}
	if err != nil {
		return err
	}

	// The answers are written as they come, so the JSON has to be closed whatever happens.
	err = a.inBatches(ctx, args[2], matrix.Rows, func(batch [][]*big.Rat) error { return a.boundBatch(ctx, job, batch) })
	switch {
	case !a.json || err != nil && job.done == 0:
	case job.done == 0:
		a.printf("{\"bounds\":[]}\n")
	case err == nil:
		a.printf("],\"bases\":%d,\"numbers\":%q}\n", job.psi.Bases(), a.reading.Numbers)
	case ctx.Err() != nil:
		a.printf("],\"verdict\":\"undecided\",\"reason\":%q}\n", a.stopReason(ctx))
		a.exit, err = exitUndecided, nil
	default:
		a.printf("],\"incomplete\":true}\n")
	}
	return err
}

// inBatches passes the rows of a file to work, as many at a time as have arrived.
func (a *app) inBatches(ctx context.Context, path string, length int, work func([][]*big.Rat) error) error {
	const most = 256
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	rows := make(chan []*big.Rat, most)
	var readErr error
	go func() { // a read cannot be interrupted, so nothing waits for it once ctx ends
		defer close(rows)
		readErr = a.readRows(path, length, func(row []*big.Rat) error {
			select {
			case rows <- row:
			case <-ctx.Done():
			}
			return ctx.Err()
		})
	}()
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case row, more := <-rows:
			if !more {
				return readErr
			}
			batch := [][]*big.Rat{row}
			for range len(rows) {
				batch = append(batch, <-rows)
			}
			if err := work(batch); err != nil {
				return err
			}
		}
	}
}

func (a *app) boundBatch(ctx context.Context, job *boundJob, batch [][]*big.Rat) error {
	bounds, lines, errs := make([]*sublinear.Bound, len(batch)), make([][]byte, len(batch)), make([]error, len(batch))
	for k := 0; job.learn && k < len(batch); k++ { // each t profits from those before it
		var err error
		if bounds[k], err = job.psi.Learn(ctx, batch[k]); err != nil {
			return err
		}
	}
	err := parallel.For(ctx, len(batch), func(k int) {
		switch {
		case job.learn:
		case job.hull:
			bounds[k], errs[k] = job.psi.Hull(ctx, batch[k])
		default:
			bounds[k], errs[k] = job.psi.Evaluate(batch[k])
		}
		if errs[k] == nil && a.json {
			lines[k] = boundJSON(bounds[k], job.done+k == 0, !job.noPoint)
		} else if errs[k] == nil {
			lines[k] = boundText(bounds[k], job.done+k)
		}
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return err
	}
	a.bar.clear()
	a.busy.Lock()
	defer a.busy.Unlock()
	for _, line := range lines {
		_, _ = a.stdout.Write(line) // Flush reports a failure
	}
	job.done += len(batch)
	return a.stdout.Flush()
}

// boundJSON returns one line of the report, with what must precede it.
func boundJSON(b *sublinear.Bound, first, withPoint bool) []byte {
	line := []byte(",")
	if first {
		line = []byte(`{"bounds":[`)
	}
	line = fmt.Appendf(line, `{"upper":"%s","lower":"%s"`, b.Upper, b.Lower)
	if withPoint && !b.Upper.IsInf() {
		line = append(line, `,"x":[`...)
		for j, value := range b.Point() {
			if j > 0 {
				line = append(line, ',')
			}
			line = append(append(append(line, '"'), value.RatString()...), '"')
		}
		line = append(line, ']')
	}
	return append(line, "}\n"...)
}

func boundText(b *sublinear.Bound, index int) []byte {
	switch {
	case b.Lower.IsInf():
		return fmt.Appendf(nil, "ψ(t%d) = inf: no x ≥ 0 has Ax = t\n", index)
	case b.Tight():
		side := boundSide(b.Lower)
		if decimal, rounded := strings.CutPrefix(side, "≈"); rounded {
			return fmt.Appendf(nil, "ψ(t%d) ≈ %s\n", index, decimal)
		}
		return fmt.Appendf(nil, "ψ(t%d) = %s\n", index, side)
	}
	return fmt.Appendf(nil, "%s ≤ ψ(t%d) ≤ %s\n", boundSide(b.Lower), index, boundSide(b.Upper))
}

// boundSide shows v exactly if that is short, and else as "≈" and a decimal.
func boundSide(v sublinear.Value) string {
	const longest, digits = 80, 12 // bits, and decimal digits
	r := v.Rat()
	if r == nil || r.Num().BitLen()+r.Denom().BitLen() <= longest {
		return v.String()
	}
	return "≈" + rat.Decimal(r, digits)
}
