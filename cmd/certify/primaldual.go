package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/primaldual"
	"github.com/exactlp/exactlp/rat"
)

// solvePrimalDual is solve's --method primal-dual. Under --json the trace goes to
// standard error, so that standard output stays one JSON value.
func (a *app) solvePrimalDual(ctx context.Context, m *lp.Model, relax, trace bool) (*lp.Certificate, error) {
	if m.HasIntegers() && !relax {
		return nil, usageErrorf("the model has integer columns; solve its relaxation with --relax")
	}
	options := primaldual.Options{Relax: relax, Progress: a.progress()}
	if trace {
		printer := &stepPrinter{model: m}
		options.Progress = nil
		options.Trace = func(s primaldual.Step) {
			text := printer.format(s)
			a.busy.Lock()
			defer a.busy.Unlock()
			if a.json {
				_, _ = io.WriteString(a.stderr, text)
			} else {
				a.printf("%s", text)
				_ = a.stdout.Flush() // the error stays, and surfaces when the run ends
			}
		}
	}
	c, err := primaldual.Solve(ctx, m, options)
	if err == nil {
		c.Numbers = a.reading.Numbers
	}
	return c, err
}

// A stepPrinter lays out the steps of one solve.
type stepPrinter struct {
	model *lp.Model
	phase primaldual.Phase
	steps int
}

func (p *stepPrinter) format(s primaldual.Step) string {
	var out strings.Builder
	if s.Phase != p.phase && (p.phase != "" || s.Phase != primaldual.Optimize) {
		out.WriteString(map[primaldual.Phase]string{
			primaldual.FindStart: "u = 0 is not dual feasible: looking for a start\n",
			primaldual.Optimize:  "u is dual feasible: solving the model\n",
			primaldual.FindPoint: "no u is dual feasible: looking for a feasible point\n",
		}[s.Phase])
	}
	p.phase = s.Phase
	p.steps++

	var tight []string
	for _, j := range s.TightColumns {
		tight = append(tight, printable(p.model.Columns[j].Name))
	}
	for _, i := range s.TightRows {
		tight = append(tight, "row "+printable(p.model.Rows[i].Name))
	}
	fmt.Fprintf(&out, "step %d: u = %s\n  tight set {%s}\n  restricted primal %s after %s\n",
		p.steps, p.byRow(s.U), strings.Join(tight, ", "), s.Shortfall.RatString(), count(s.Pivots, "pivot"))
	switch {
	case s.T != nil:
		fmt.Fprintf(&out, "  direction v = %s, step t = %s\n", p.byRow(s.V), s.T.RatString())
	case s.Shortfall.Sign() != 0:
		fmt.Fprintf(&out, "  direction v = %s, and nothing limits the step\n", p.byRow(s.V))
	}
	return out.String()
}

// byRow shows a short vector whole, and of a long one the nonzeros by name.
func (p *stepPrinter) byRow(v rat.Vector) string {
	const longestWhole = 12
	texts := v.Strings()
	if len(texts) <= longestWhole {
		return "(" + strings.Join(texts, ", ") + ")"
	}
	var named []string
	for i, text := range texts {
		if text != "0" {
			named = append(named, printable(p.model.Rows[i].Name)+": "+text)
		}
	}
	return "{" + strings.Join(named, ", ") + "}"
}
