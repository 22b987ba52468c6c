package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/bracket"
	"github.com/exactlp/exactlp/rat"
)

// A bracketJob is what the command line asks of bracket.
type bracketJob struct {
	radius       *big.Rat
	trials, plot string
	points       *rat.Sparse
	b            []*big.Rat
}

type bracketJSON struct {
	Status     lp.Status      `json:"status,omitempty"`
	Verdict    string         `json:"verdict,omitempty"`
	Reason     string         `json:"reason,omitempty"`
	Method     bracket.Method `json:"method"`
	Iterations int            `json:"iterations"`
	Bound      json.Number    `json:"bound,omitempty"`
	Radius     json.Number    `json:"radius,omitempty"`
	X          []string       `json:"x,omitempty"`
	Weights    []string       `json:"weights,omitempty"`
	Separator  []string       `json:"separator,omitempty"`
	Numbers    string         `json:"numbers"`
	Warnings   []string       `json:"warnings,omitempty"`
}

func (a *app) bracketCommand() *cobra.Command {
	var job bracketJob
	cmd := &cobra.Command{
		Use:     "bracket POINTS [B]",
		GroupID: groupMethods,
		Short:   "Write a point as a convex combination of columns, or prove that it is none",
		Long: `Find x ≥ 0 with Σx = 1 and Px = b exactly, where the columns of P are the points
and b is 0 unless given. If there is none, find an a with aᵀ(Pⱼ − b) > 0 for all j.

The method is Dantzig's bracketing: rough answers for m + 1 targets around b are
combined into an exact one. With --trials the rough answers are yours, and the exit
code is 1 if they do not bracket b.`,
		Example: `  certify bracket points.csv b.csv
  certify bracket points.csv --radius 0.5 --plot walks.svg
  certify bracket points.csv b.csv --trials approximations.csv --json`,
		Args:        arguments(1, 2),
		Annotations: undecidedStatus(),
		RunE:        a.action(func(ctx context.Context, args []string) error { return a.bracket(ctx, args, job) }),
	}
	cmd.Flags().Var(ratFlag(&job.radius, ""), "radius", "radius of a ball around b that lies in the hull (default adaptive)")
	cmd.Flags().StringVar(&job.trials, "trials", "", "combine the m + 1 approximate x in this `file`, one a line")
	addPlotFlag(cmd, &job.plot, "the walks")
	a.addMatrixFlags(cmd)
	return cmd
}

func (a *app) bracket(ctx context.Context, args []string, job bracketJob) (err error) {
	if job.radius != nil && job.trials != "" {
		return usageErrorf("--radius steers the iteration, which --trials replaces; give one of them")
	}
	if job.radius != nil && job.radius.Sign() == 0 {
		return usageErrorf("--radius must be positive")
	}
	var b rat.Vector
	if job.points, b, err = a.readSystem(args); err != nil {
		return err
	}
	if len(args) == 1 {
		b = rat.Zeros(job.points.Rows)
	}
	job.b = b.Rats()
	if job.trials != "" {
		return a.combineTrials(ctx, job)
	}
	if err := a.checkOutputs(job.plot); err != nil {
		return err
	}

	result, err := bracket.Solve(ctx, job.points, job.b, bracket.Options{Radius: job.radius, Trace: job.plot != "", Progress: a.progress()})
	if err != nil {
		return err
	}
	if job.radius != nil && result.Adaptive && result.Status == lp.Feasible {
		a.warn("the given radius did not lead to an answer, so it was set aside; it may be too large")
	}
	if job.plot != "" {
		if err := a.writeFile(ctx, job.plot, bracketFigure(job, result).Write); err != nil {
			return err
		}
	}
	return a.reportBracket(result)
}

func (a *app) reportBracket(r *bracket.Result) error {
	if a.json {
		report := bracketJSON{
			Status: r.Status, Method: r.Method, Iterations: r.Iterations, Numbers: a.reading.Numbers.String(), Warnings: a.warnings,
			X: r.X.Strings(), Weights: r.Weights.Strings(), Separator: r.Separator.Strings(),
		}
		if r.Radius != nil {
			report.Radius, report.Bound = measure(r.Radius), measure(new(big.Rat).SetInt(r.Bound))
		}
		return a.printJSON(report)
	}
	if r.Status == lp.Feasible {
		a.printf("feasible: x ≥ 0, Σx = 1 and Px = b hold exactly\n")
		a.printVector("x", r.X)
	} else {
		a.printf("infeasible: every column has aᵀ(Pⱼ − b) > 0, so b is outside their hull\n")
		a.printVector("a", r.Separator)
	}
	a.printf("method: %s, after %s", r.Method, count(r.Iterations, "iteration"))
	if r.Radius != nil {
		origin := "given"
		if r.Adaptive {
			origin = "last guessed"
		}
		a.printf("; 4(m+1)³/r² is %s for the %s r = %s", rat.Decimal(new(big.Rat).SetInt(r.Bound), 9), origin, amount(r.Radius))
	}
	a.printf("\n")
	return nil
}

func (a *app) combineTrials(ctx context.Context, job bracketJob) error {
	trials, err := a.readMatrix(job.trials)
	if err != nil {
		return err
	}
	m, n := job.points.Rows, len(job.points.Columns)
	if trials.Rows != m+1 && trials.Rows == n && trials.Cols == m+1 {
		trials = trials.Transpose()
	}
	if trials.Rows != m+1 || trials.Cols != n {
		return fmt.Errorf("%s: found %s of length %d, but m + 1 = %d trials of length %d are needed, one a line",
			job.trials, count(trials.Rows, "row"), trials.Cols, m+1, n)
	}
	if err := a.checkOutputs(job.plot); err != nil {
		return err
	}
	r, err := certify.CheckBracketing(ctx, job.points, job.b, trials)
	if err != nil {
		return fmt.Errorf("%s: %w", job.trials, err)
	}
	if job.plot != "" {
		if err := a.writeFile(ctx, job.plot, trialsFigure(job, r).Write); err != nil {
			return err
		}
	}
	a.exit = exitCode(r.Verdict)
	if a.json {
		report := bracketJSON{
			Verdict: r.Verdict.String(), Reason: r.Reason, Method: bracket.Bracketing, Numbers: a.reading.Numbers.String(),
			Warnings: a.warnings, X: r.X.Strings(), Weights: r.Weights.Strings(),
		}
		if r.Brackets() {
			report.Status = lp.Feasible
		}
		return a.printJSON(report)
	}
	if r.Brackets() {
		a.printf("feasible: the trials bracket b; x ≥ 0, Σx = 1 and Px = b hold exactly\n")
		a.printVector("x", r.X)
	} else {
		a.printf("%s: %s\n", a.verdictWord(r.Verdict), r.Reason)
	}
	if r.Weights.Len() > 0 {
		a.printVector("weights", r.Weights)
	}
	return nil
}
