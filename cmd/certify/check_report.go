package main

import (
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/internal/plot"
	"github.com/exactlp/exactlp/rat"
)

// provedJSON is what a certificate proves, or nothing.
type provedJSON struct {
	Status    lp.Status `json:"status,omitempty"`
	Objective string    `json:"objective,omitempty"`
	Relaxed   bool      `json:"relaxed,omitempty"`
}

func newProvedJSON(c *lp.Certificate) provedJSON {
	if c == nil {
		return provedJSON{}
	}
	out := provedJSON{Status: c.Status, Relaxed: c.Relaxed}
	if c.Objective != nil {
		out.Objective = c.Objective.RatString()
	}
	return out
}

type checkJSON struct {
	Verdict string    `json:"verdict"`
	Claim   lp.Status `json:"claim,omitempty"`
	provedJSON
	Violation        *violationJSON `json:"violation,omitempty"`
	Gap              json.Number    `json:"gap,omitempty"`
	RepairedDistance json.Number    `json:"repaired_distance,omitempty"`
	Reason           string         `json:"reason"`
	Warnings         []string       `json:"warnings"`
	Numbers          string         `json:"numbers"`
}

type violationJSON struct {
	Absolute json.Number `json:"absolute"`
	Scaled   json.Number `json:"scaled"`
	Where    string      `json:"where"`
}

func newCheckJSON(m *lp.Model, report *certify.Report, numbers rat.Numbers, warnings []string) checkJSON {
	out := checkJSON{
		Verdict: report.Verdict.String(), Claim: report.Claim, provedJSON: newProvedJSON(report.Certificate),
		Reason: report.Reason, Warnings: append([]string{}, warnings...), Numbers: numbers.String(),
	}
	if p := report.Point; p != nil {
		if out.Violation = (&violationJSON{Absolute: measure(p.Absolute), Scaled: measure(p.Scaled)}); len(p.Worst) > 0 {
			out.Violation.Where = p.Worst[0].Name(m)
		}
		if p.Gap != nil {
			out.Gap = measure(p.Gap)
		}
	}
	return out
}

// field prints one labelled line of a report.
func (a *app) field(label, format string, args ...any) {
	a.printf("  %-10s %s\n", label, printable(fmt.Sprintf(format, args...)))
}

// printProved prints the line that says what a certificate proves.
func (a *app) printProved(c *lp.Certificate) {
	switch {
	case c == nil:
	case c.Status == lp.Optimal && c.Relaxed:
		a.field("relaxation", "%s", exactText(c.Objective))
	case c.Status == lp.Optimal:
		a.field("optimum", "%s", exactText(c.Objective))
	case c.Objective != nil:
		a.field("attained", "%s", exactText(c.Objective))
	}
}

func readingText(numbers rat.Numbers) string {
	if numbers == rat.Float64 {
		return "decimals as the nearest doubles"
	}
	return "decimals exactly as written"
}

func (a *app) printCheck(m *lp.Model, s *lp.Solution, report *certify.Report, repairedDistance *big.Rat) {
	const listed = 3
	a.printf("%s: %s\n", a.verdictWord(report.Verdict), printable(report.Reason))
	if report.Claim != "" {
		a.field("claim", "%s", report.Claim)
	}
	a.printProved(report.Certificate)
	if p := report.Point; p != nil {
		switch {
		case p.Gap == nil:
			a.field("at point", "%s", rat.Decimal(p.Objective, 15))
		case p.Gap.Sign() == 0:
			a.field("at point", "the optimum exactly")
		default:
			a.field("at point", "%s, with %s", rat.Decimal(p.Objective, min(max(15, p.CorrectDigits+2), 40)), count(p.CorrectDigits, "correct digit"))
		}
		label := "violations"
		if p.Violated == 0 {
			a.field(label, "none")
		}
		for _, v := range p.Worst[:min(listed, len(p.Worst))] {
			if v.Beyond {
				a.field(label, "%s (beyond the tolerance)", v.Describe(m))
			} else {
				a.field(label, "%s", v.Describe(m))
			}
			label = ""
		}
		if p.Violated > listed {
			a.field("", "and %d more", p.Violated-listed)
		}
	}
	if repairedDistance != nil {
		a.field("repaired", "no coordinate moved by more than %s", atLeast(repairedDistance))
	}
	a.field("read", "%s; %s", s.Format, readingText(a.reading.Numbers))
}

// The most violations that a plot shows, and that it has room to name.
const plottedViolations, namedViolations = 2000, 6

// violationPlot draws the worst violations, in order, against the tolerance.
func violationPlot(m *lp.Model, report *certify.Report, options certify.Options) *plot.Figure {
	p := report.Point
	f := &plot.Figure{
		Title: fmt.Sprintf("%s: %s, %d beyond the tolerance", report.Verdict, count(p.Violated, "violation"), p.Beyond),
		X:     plot.Axis{Label: "rank, worst first", Scale: plot.Count, Max: float64(len(p.Worst)+1) * 1.05},
		Y:     plot.Axis{Label: "violation", Scale: plot.Exponent},
	}
	if p.Gap != nil {
		f.Title += "; objective gap " + amount(p.Gap)
	}
	var within, beyond, plain []plot.Point
	for k, v := range p.Worst {
		judged := v.Amount
		if !options.Absolute {
			judged, plain = v.Scaled, append(plain, plot.Point{X: float64(k + 1), Y: plot.Log10(v.Amount)})
		}
		at := plot.Point{X: float64(k + 1), Y: plot.Log10(judged)}
		if v.Beyond {
			beyond = append(beyond, at)
		} else {
			within = append(within, at)
		}
		if k == 0 || len(p.Worst) <= namedViolations {
			f.Text(plot.Style{Colour: plot.Black}, at, v.Name(m))
		}
	}
	f.Points(plot.Style{Label: "before scaling", Colour: plot.Grey, Thin: true}, plain...)
	f.Points(plot.Style{Label: "within", Colour: plot.Blue}, within...)
	f.Points(plot.Style{Label: "beyond", Colour: plot.Red}, beyond...)
	f.Level(plot.Style{Label: "tolerance " + amount(options.Tolerance), Colour: plot.Black, Dashed: true}, plot.Log10(options.Tolerance))
	return f
}
