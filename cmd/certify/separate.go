package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/rat"
)

// A separateJob is what the command line asks of separate.
type separateJob struct {
	hyperplanes, plot string
	targets, points   *rat.Dense
	certify.SeparationOptions
}

func (a *app) separateCommand() *cobra.Command {
	var job separateJob
	cmd := &cobra.Command{
		Use:     "separate TARGETS POINTS",
		GroupID: groupMethods,
		Short:   "Check the conditions of the Separating Hyperplanes Theorem",
		Long: `Check exactly that the targets surround the origin, and that hyperplane i has
target i and point i on one side and all other targets and points on the other.
Then the points surround the origin too.

Each file holds m + 1 vectors of length m, as rows or as columns. They are counted
from 0. Whether the points' hull contains the origin is decided in any case.`,
		Example: `  certify separate targets.csv points.csv
  certify separate targets.csv points.csv --hyperplanes normals.csv --plot sides.svg`,
		Args: arguments(2, 2),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.separate(ctx, args, job) }),
	}
	cmd.Flags().StringVar(&job.hyperplanes, "hyperplanes", "", "read the hyperplanes' normals from this `file` (default the targets)")
	cmd.Flags().Var(ratFlag(&job.Radius, ""), "radius", "also require each point to be nearer to its target than this over m + 1")
	addPlotFlag(cmd, &job.plot, "the points and hyperplanes")
	a.addMatrixFlags(cmd)
	return cmd
}

// readVertices reads m + 1 vectors of length m, and returns them as rows. If like
// is not nil, it sets m.
func (a *app) readVertices(path string, like *rat.Dense) (*rat.Dense, error) {
	v, err := a.readMatrix(path)
	if err != nil {
		return nil, err
	}
	rows, cols := v.Rows, v.Cols
	if cols > rows {
		v = v.Transpose()
	}
	switch {
	case v.Rows != v.Cols+1:
		return nil, fmt.Errorf("%s: the matrix is %d×%d, but must hold m + 1 vectors of length m", path, rows, cols)
	case like != nil && v.Cols != like.Cols:
		return nil, fmt.Errorf("%s: the vectors have length %d, but the targets have length %d", path, v.Cols, like.Cols)
	}
	return v, nil
}

func (a *app) separate(ctx context.Context, args []string, job separateJob) (err error) {
	if job.Radius != nil && job.Radius.Sign() == 0 {
		return usageErrorf("--radius must be positive")
	}
	if job.targets, err = a.readVertices(args[0], nil); err != nil {
		return err
	}
	if job.points, err = a.readVertices(args[1], job.targets); err != nil {
		return err
	}
	if job.Normals = job.targets; job.hyperplanes != "" {
		if job.Normals, err = a.readVertices(job.hyperplanes, job.targets); err != nil {
			return err
		}
	}
	if err := a.checkOutputs(job.plot); err != nil {
		return err
	}
	r, err := certify.CheckSeparation(ctx, job.targets, job.points, job.SeparationOptions)
	if err != nil {
		return err
	}
	if job.plot != "" {
		if err := a.writeFile(ctx, job.plot, separationFigure(job, r).Write); err != nil {
			return err
		}
	}
	a.exit = exitCode(r.Verdict)
	return a.reportSeparation(r)
}

func (a *app) reportSeparation(r *certify.SeparationReport) error {
	if a.json {
		return a.printJSON(struct {
			Verdict        string   `json:"verdict"`
			Reason         string   `json:"reason,omitempty"`
			ContainsOrigin bool     `json:"contains_origin"`
			Interior       bool     `json:"interior"`
			Weights        []string `json:"weights,omitempty"`
			Separator      []string `json:"separator,omitempty"`
			Numbers        string   `json:"numbers"`
			Warnings       []string `json:"warnings,omitempty"`
		}{r.Verdict.String(), r.Reason, r.ContainsOrigin, r.Interior, r.Weights.Strings(), r.Separator.Strings(), a.reading.Numbers.String(), a.warnings})
	}
	if r.Verdict.Holds() {
		a.printf("%s: the conditions of the Separating Hyperplanes Theorem hold\n", a.verdictWord(r.Verdict))
	} else {
		a.printf("%s: %s\n", a.verdictWord(r.Verdict), r.Reason)
	}
	switch {
	case r.Interior:
		a.printf("the origin is strictly inside the points' simplex\n")
		a.printVector("weights", r.Weights)
	case r.ContainsOrigin:
		a.printf("the origin is on the boundary of the points' hull\n")
		a.printVector("weights", r.Weights)
	default:
		a.printf("the origin is outside the points' hull: each point has a positive product with a\n")
		a.printVector("a", r.Separator)
	}
	return nil
}
