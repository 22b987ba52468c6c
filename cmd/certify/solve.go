package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify/formats/solution"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/solve"
)

// A solveJob is one run of the solve command.
type solveJob struct {
	proofFiles
	relax, primalDual, trace bool
	basis                    string
}

func (a *app) solveCommand() *cobra.Command {
	var job solveJob
	cmd := &cobra.Command{
		Use:     "solve MODEL",
		GroupID: groupLP,
		Short:   "Solve a linear program exactly",
		Long: `Solve proves a model optimal, infeasible or unbounded, and exits with 0 for any
of the three. For an infeasible model it lists rows and bounds that cannot hold
together.`,
		Example: `  certify solve model.mps
  certify solve model.lp --relax --cert proof.json --json
  certify solve model.lp --method primal-dual --trace`,
		Args:        arguments(1, 1),
		Annotations: undecidedStatus(),
		RunE:        a.action(func(ctx context.Context, args []string) error { return a.solve(ctx, &job, args[0]) }),
	}
	job.add(cmd)
	cmd.Flags().BoolVar(&job.relax, "relax", false, "drop integrality")
	addChoice(cmd, "method", "the method (default simplex)", []string{"simplex", "primal-dual"}, func(choice string) { job.primalDual = choice != "simplex" })
	cmd.Flags().BoolVar(&job.trace, "trace", false, "show each step of the primal-dual method")
	cmd.Flags().Var(pathFlag(&job.basis), "basis", "start the simplex method from this basis file")
	a.addNumbersFlag(cmd)
	a.addModelFlags(cmd)
	return cmd
}

func (a *app) solve(ctx context.Context, job *solveJob, path string) error {
	switch {
	case job.trace && !job.primalDual:
		return usageErrorf("--trace shows the steps of --method primal-dual; add that flag")
	case job.basis != "" && job.primalDual:
		return usageErrorf("--method primal-dual cannot start from a basis; drop one of the two flags")
	}
	m, err := a.readModel(path)
	if err != nil {
		return err
	}
	if m.HasIntegers() && !job.relax {
		return usageErrorf("the model has integer columns; solve its relaxation with --relax")
	}
	if err := a.checkOutputs(job.cert, job.vipr); err != nil {
		return err
	}
	c, err := a.findCertificate(ctx, job, m)
	if err != nil {
		return err
	}
	if err := a.writeProof(ctx, job.proofFiles, m, c); err != nil {
		return err
	}
	var conflict *solve.Conflict
	if c.Status == lp.Infeasible {
		if conflict, err = solve.Explain(ctx, m, c); err != nil {
			return err
		}
	}
	if a.json {
		return a.printJSON(newSolveJSON(m, c, conflict, a.warnings))
	}
	a.printSolve(m, c, conflict)
	return nil
}

func (a *app) findCertificate(ctx context.Context, job *solveJob, m *lp.Model) (_ *lp.Certificate, err error) {
	if job.primalDual {
		return a.solvePrimalDual(ctx, m, job.relax, job.trace)
	}
	options := solve.Options{Relax: job.relax, Progress: a.progress()}
	if job.basis != "" {
		if options.Basis, err = readAgainst(a, job.basis, m, solution.ReadBasis); err != nil {
			return nil, err
		}
	}
	result, err := solve.Solve(ctx, m, options)
	if err != nil {
		return nil, err
	}
	return &result.Certificate, nil
}
