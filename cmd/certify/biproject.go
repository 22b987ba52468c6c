package main

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/biproject"
	"github.com/exactlp/exactlp/internal/plot"
	"github.com/exactlp/exactlp/rat"
)

// A biprojectJob is what the command line asks of biproject.
type biprojectJob struct {
	method                 biproject.Method
	alpha, plot            string
	rho, target, tolerance *big.Rat
	maxIterations          int
	relax                  bool
}

func (a *app) biprojectCommand() *cobra.Command {
	job := biprojectJob{method: biproject.EAPM, maxIterations: biproject.DefaultMaxIterations}
	cmd := &cobra.Command{
		Use:     "biproject MODEL",
		GroupID: groupMethods,
		Short:   "Look for a feasible point by projections, and certify it",
		Long: `Look for a feasible point by projecting, in floats, onto the model's equations and
onto its bounds. A point that the iteration converges to is checked exactly, as a
claim of feasibility, and the exit code is that of the verdict.

These methods converge slowly on many models. Then the exit code is 3.`,
		Example: `  certify biproject model.mps
  certify biproject model.mps --method successive --alpha opt --plot error.svg`,
		Args:        arguments(1, 1),
		Annotations: map[string]string{stopKeys: `"converged":false,`},
		RunE:        a.action(func(ctx context.Context, args []string) error { return a.biproject(ctx, args[0], job) }),
	}
	flags := cmd.Flags()
	addRule(cmd, &job.method, "method", "how the two projections make a step (default eapm)",
		biproject.EAPM, biproject.EPPM, biproject.Successive, biproject.Simultaneous)
	addRule(cmd, &job.alpha, "alpha", "the step length of successive and simultaneous (default 1)", "1", "opt")
	flags.Var(ratFlag(&job.rho, ""), "rho", fmt.Sprintf("the relaxation of eapm and eppm, above 0 and at most 2 (default %v)", biproject.DefaultRho))
	flags.Var(ratFlag(&job.target, ""), "error", fmt.Sprintf("stop this near to the equations and to the bounds (default %v)", biproject.DefaultError))
	flags.Var(countFlag(&job.maxIterations, 1), "max-iterations", "give up after this many iterations")
	flags.Var(ratFlag(&job.tolerance, "1e-6"), "tol", "the tolerance of the exact check")
	flags.BoolVar(&job.relax, "relax", false, "drop integrality")
	addPlotFlag(cmd, &job.plot, "the error per iteration")
	a.addNumbersFlag(cmd)
	a.addModelFlags(cmd)
	return cmd
}

// biprojectOptions checks the flags against each other.
func (a *app) biprojectOptions(job biprojectJob) (biproject.Options, error) {
	options := biproject.Options{
		Method: job.method, OptimalAlpha: job.alpha == "opt", Error: biproject.DefaultError,
		MaxIterations: job.maxIterations, Progress: a.progress(),
	}
	extrapolated := job.method == biproject.EAPM || job.method == biproject.EPPM
	if extrapolated && job.alpha != "" {
		options.OptimalAlpha = false
		a.warn(fmt.Sprintf("--alpha has no effect on %s; it is for --method successive and simultaneous", job.method))
	}
	if job.rho != nil {
		if options.Rho = rat.Float(job.rho); options.Rho == 0 || options.Rho > 2 {
			return options, usageErrorf("--rho must be above 0 and at most 2")
		}
		if !extrapolated {
			a.warn(fmt.Sprintf("--rho has no effect on %s; it is for --method eapm and eppm", job.method))
		}
	}
	if job.target != nil {
		options.Error = max(math.SmallestNonzeroFloat64, min(rat.Float(job.target), math.MaxFloat64))
	}
	return options, nil
}

func (a *app) biproject(ctx context.Context, path string, job biprojectJob) error {
	options, err := a.biprojectOptions(job)
	if err != nil {
		return err
	}
	model, err := a.readModel(path)
	if err != nil {
		return err
	}
	if err := a.checkOutputs(job.plot); err != nil {
		return err
	}
	if job.relax {
		for j := range model.Columns {
			model.Columns[j].Integer = false
		}
	} else if model.HasIntegers() {
		a.warn("the projections ignore integrality, but the check does not; --relax drops it")
	}

	var history []plot.Point
	if job.plot != "" {
		options.Observe = func(k int, err float64) {
			if n := len(history); n == 0 || k >= int(history[n-1].X)+k/4096 || err <= options.Error {
				history = append(history, plot.Point{X: float64(k), Y: max(err, min(options.Error, 1e-16))})
			}
		}
	}
	result, err := biproject.Solve(ctx, model, options)
	if err != nil {
		return err
	}
	x, err := rat.FromFloats(result.X)
	if err != nil {
		return err
	}
	report := &certify.Report{Verdict: certify.Undecided, Reason: result.Reason}
	if result.Converged {
		claim := &lp.Solution{Claim: lp.Feasible, X: x}
		if report, err = certify.Check(ctx, model, claim, certify.Options{Tolerance: job.tolerance, Progress: options.Progress}); err != nil {
			return err
		}
	}
	if err := a.writeFile(ctx, job.plot, errorFigure(options, result, history).Write); err != nil {
		return err
	}
	a.exit = exitCode(report.Verdict)
	if a.json {
		return a.printBiprojection(job, model, x, result, report)
	}
	a.reportBiprojection(job, result, report)
	return nil
}

func (a *app) printBiprojection(job biprojectJob, model *lp.Model, x []*big.Rat, result *biproject.Result, report *certify.Report) error {
	point := make(map[string]string, len(x))
	for j, value := range x {
		point[model.Columns[j].Name] = value.RatString()
	}
	var distance *float64
	if !math.IsInf(result.Error, 1) {
		distance = &result.Error
	}
	return a.printJSON(struct {
		Verdict    string            `json:"verdict"`
		Reason     string            `json:"reason,omitempty"`
		Converged  bool              `json:"converged"`
		Iterations int               `json:"iterations"`
		Error      *float64          `json:"error"`
		Method     biproject.Method  `json:"method"`
		Dropped    int               `json:"dropped_rows"`
		Relaxed    bool              `json:"relaxed,omitempty"`
		Numbers    string            `json:"numbers"`
		Warnings   []string          `json:"warnings,omitempty"`
		X          map[string]string `json:"x"`
	}{
		report.Verdict.String(), report.Reason, result.Converged, result.Iterations, distance, job.method,
		result.DroppedRows, job.relax, a.reading.Numbers.String(), a.warnings, point,
	})
}

func (a *app) reportBiprojection(job biprojectJob, result *biproject.Result, report *certify.Report) {
	subject := "model"
	if job.relax {
		subject = "relaxation"
	}
	summary := report.Reason
	switch {
	case report.Verdict == certify.Exact:
		summary = "the point is exactly feasible for the " + subject
	case report.Verdict == certify.Certified:
		summary = "the point is within tolerance, and the " + subject + " is proved feasible"
	case !result.Converged:
		summary = "no convergence: " + summary
	}
	a.printf("%s: %s\n", a.verdictWord(report.Verdict), printable(summary))
	if !math.IsInf(result.Error, 1) {
		a.printf("%s reached the error %.3g in %s\n", job.method, result.Error, count(result.Iterations, "iteration"))
	}
	if result.DroppedRows > 0 {
		a.printf("%s dropped\n", count(result.DroppedRows, "dependent equation"))
	}
	if report.Verdict == certify.Refuted && result.Error > rat.Float(job.tolerance) {
		a.printf("the error is above the tolerance of %s; lower --error or raise --tol\n", amount(job.tolerance))
	}
}

func errorFigure(options biproject.Options, result *biproject.Result, history []plot.Point) *plot.Figure {
	outcome := "converged in"
	if !result.Converged {
		outcome = "did not converge in"
	}
	f := &plot.Figure{
		Title: fmt.Sprintf("%s %s %s", options.Method, outcome, count(result.Iterations, "iteration")),
		X:     plot.Axis{Label: "iteration", Scale: plot.Count},
		Y:     plot.Axis{Label: "distance to the equations or the bounds", Scale: plot.Log},
	}
	f.Line(plot.Style{Label: "error"}, history...)
	if len(history) <= 64 {
		f.Points(plot.Style{Thin: true}, history...)
	}
	f.Level(plot.Style{Label: "goal", Colour: plot.Red, Dashed: true}, options.Error)
	return f
}
