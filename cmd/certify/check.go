package main

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/formats/solution"
	"github.com/exactlp/exactlp/certify/lp"
)

// checkFlags are the flags that say what a verdict means.
type checkFlags struct{ options certify.Options }

func (f *checkFlags) add(cmd *cobra.Command) {
	cmd.Flags().Var(ratFlag(&f.options.Tolerance, "1e-6"), "tol", "tolerance for violations and the objective; 0 asks for exactness")
	cmd.Flags().BoolVar(&f.options.Absolute, "absolute", false, "compare plain violations with the tolerance, not scaled ones")
	addRule(cmd, &f.options.Claim, "claim", "check this status instead of the file's",
		lp.Optimal, lp.Feasible, lp.Infeasible, lp.Unbounded, lp.InfeasibleOrUnbounded)
}

// A checkJob is one run of the check command.
type checkJob struct {
	checkFlags
	proofFiles
	basis, repaired, plot string
}

func (a *app) checkCommand() *cobra.Command {
	var job checkJob
	cmd := &cobra.Command{
		Use:     "check MODEL SOLUTION",
		GroupID: groupLP,
		Short:   "Prove or refute a solver's answer",
		Long: `Check decides the status that a solver's file claims for a model, in exact
arithmetic. The formats of both files are recognised by their content.

  exact      the numbers as given satisfy the claim (exit 0)
  certified  they are within tolerance, and the status is proved (exit 0)
  refuted    exact evidence contradicts the claim (exit 1)
  undecided  a limit ended the work, or the file claims nothing (exit 3)`,
		Example: `  certify check model.mps highs.sol
  certify check model.lp answer.json --claim optimal --cert proof.json
  certify check model.mps.gz clp.sol --basis clp.bas --tol 1e-9 --json`,
		Args: arguments(2, 2),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.check(ctx, &job, args[0], args[1]) }),
	}
	job.checkFlags.add(cmd)
	job.proofFiles.add(cmd)
	cmd.Flags().Var(pathFlag(&job.basis), "basis", "start the proof from this basis file")
	cmd.Flags().Var(pathFlag(&job.repaired), "repaired", "write an exactly feasible point near the given one")
	addPlotFlag(cmd, &job.plot, "the violations against the tolerance")
	a.addMatrixFlags(cmd)
	a.addModelFlags(cmd)
	return cmd
}

// readAgainst reads a file that only makes sense beside its model.
func readAgainst[T any](a *app, path string, m *lp.Model, parse func(io.Reader, *lp.Model, input.Options) (T, error)) (T, error) {
	return readFile(a, path, func(r io.Reader, options input.Options) (T, error) { return parse(r, m, options) })
}

func (a *app) check(ctx context.Context, job *checkJob, modelPath, solutionPath string) error {
	file, err := readFile(a, modelPath, parseModelFile)
	if err != nil {
		return err
	}
	m := file.model
	s, err := readAgainst(a, solutionPath, m, solution.Read)
	if err == nil && job.basis != "" {
		s.Basis, err = readAgainst(a, job.basis, m, solution.ReadBasis)
	}
	if err == nil {
		err = a.checkOutputs(job.cert, job.vipr, job.repaired, job.plot)
	}
	if err != nil {
		return err
	}

	if job.options.Progress = a.progress(); job.plot != "" {
		job.options.Worst = plottedViolations
	}
	report, err := checkExplained(ctx, file, s, job.options)
	if err != nil {
		return err
	}
	if report.Verdict == certify.Undecided && ctx.Err() != nil {
		report.Reason = a.stopReason(ctx)
	}
	for _, warning := range report.Warnings {
		a.warn(warning)
	}
	distance, err := a.writeCheckFiles(ctx, job, m, s, report)
	if err != nil {
		return err
	}

	a.exit = exitCode(report.Verdict)
	if !a.json {
		a.printCheck(m, s, report, distance)
		return nil
	}
	out := newCheckJSON(m, report, a.reading.Numbers, a.warnings)
	if distance != nil {
		out.RepairedDistance = measure(distance)
	}
	return a.printJSON(out)
}

// checkExplained is certify.Check, with a warning for each other reading of the
// model file under which a refuted claim would hold.
func checkExplained(ctx context.Context, file modelFile, s *lp.Solution, options certify.Options) (*certify.Report, error) {
	start := time.Now()
	report, err := certify.Check(ctx, file.model, s, options)
	if err != nil || report.Verdict != certify.Refuted {
		return report, err
	}
	// A hint is not worth much more time than the verdict.
	ctx, cancel := context.WithTimeout(ctx, time.Second+2*time.Since(start))
	defer cancel()
	holds := func(m *lp.Model, claim lp.Status) bool {
		options.Claim = claim
		other, err := certify.Check(ctx, m, s, options)
		return err == nil && other.Verdict.Holds()
	}
	for _, reading := range file.readings {
		if ctx.Err() != nil {
			break
		}
		m, err := reading.Model()
		if err == nil && (report.Claim != lp.Optimal || holds(m, lp.Feasible)) && holds(m, report.Claim) {
			report.Warnings = append(report.Warnings, fmt.Sprintf("the claim holds if the model is read with %s: %s", reading.Flag, reading.Reason))
		}
	}
	return report, nil
}

// writeCheckFiles writes the files that the flags ask for, and returns the
// repaired point's distance if there is one.
func (a *app) writeCheckFiles(ctx context.Context, job *checkJob, m *lp.Model, s *lp.Solution, report *certify.Report) (*big.Rat, error) {
	if ctx.Err() != nil {
		return nil, nil //nolint:nilerr // a stopped run still reports, but writes nothing
	}
	if err := a.writeProof(ctx, job.proofFiles, m, report.Certificate); err != nil {
		return nil, err
	}
	if job.plot != "" && report.Point == nil {
		a.warn(job.plot + " was not written: no point was measured")
	} else if err := a.writeFile(ctx, job.plot, func(w io.Writer) error { return violationPlot(m, report, job.options).Write(w) }); err != nil {
		return nil, err
	}
	if job.repaired == "" {
		return nil, nil
	}
	if s.X == nil || slices.Contains(s.X, nil) {
		a.warn(job.repaired + " was not written: the file has no complete point to repair")
		return nil, nil
	}
	repaired, err := certify.Repair(ctx, m, s.X)
	if err != nil {
		return nil, err
	}
	if repaired.Status == lp.Infeasible {
		cause := "there is no feasible point to move to"
		if m.HasIntegers() {
			cause = "no feasible point has the given integers, rounded"
		}
		a.warn(job.repaired + " was not written: " + cause)
		return nil, nil
	}
	return repaired.Distance, a.writeFile(ctx, job.repaired, func(w io.Writer) error {
		return encodeJSON(w, newAnswerJSON(m, &repaired.Certificate))
	})
}
