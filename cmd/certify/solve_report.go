package main

import (
	"bytes"
	"encoding/json"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/solve"
	"github.com/exactlp/exactlp/rat"
)

// answerJSON is the plain JSON form of a solution.
type answerJSON struct {
	provedJSON
	X   *namedValues `json:"x,omitempty"`
	Y   *namedValues `json:"y,omitempty"`
	Ray *namedValues `json:"ray,omitempty"`
}

func newAnswerJSON(m *lp.Model, c *lp.Certificate) answerJSON {
	out := answerJSON{provedJSON: newProvedJSON(c)}
	byColumn := func(v rat.Vector) *namedValues { return newNamedValues(m, false, v, len(m.Columns)) }
	if c.Status != lp.Infeasible {
		out.X = byColumn(c.X)
	}
	if c.Status == lp.Optimal || c.Status == lp.Infeasible {
		out.Y = newNamedValues(m, true, c.Y, len(m.Rows))
	}
	if c.Status == lp.Unbounded {
		out.Ray = byColumn(c.Ray)
	}
	return out
}

// namedValues is a JSON object of exact values, in the model's order.
type namedValues struct{ names, values []string }

func newNamedValues(m *lp.Model, byRow bool, v rat.Vector, n int) *namedValues {
	if v.Len() == 0 {
		v = rat.Zeros(n)
	}
	out := &namedValues{values: v.Strings()}
	for k := range n {
		out.names = append(out.names, lp.Side{Row: byRow, Index: k}.Name(m))
	}
	return out
}

func (v *namedValues) MarshalJSON() ([]byte, error) {
	out := bytes.NewBufferString("{")
	for k, name := range v.names {
		if k > 0 {
			out.WriteByte(',')
		}
		if err := encodeJSON(out, name); err != nil {
			return nil, err
		}
		out.WriteString(`:"` + v.values[k] + `"`)
	}
	return append(out.Bytes(), '}'), nil
}

type solveJSON struct {
	answerJSON
	Conflict    []sideJSON  `json:"conflict,omitempty"`
	Irreducible *bool       `json:"irreducible,omitempty"`
	Miss        json.Number `json:"miss,omitempty"`
	Warnings    []string    `json:"warnings,omitempty"`
	Numbers     string      `json:"numbers"`
}

type sideJSON struct {
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Side  string `json:"side"`
	Value string `json:"value"`
}

func newSideJSON(m *lp.Model, s lp.Side) sideJSON {
	out := sideJSON{Kind: "column", Name: s.Name(m), Side: "lower", Value: s.Value(m).RatString()}
	if s.Row {
		out.Kind = "row"
	}
	if s.Upper {
		out.Side = "upper"
	}
	return out
}

func newSolveJSON(m *lp.Model, c *lp.Certificate, conflict *solve.Conflict, warnings []string) solveJSON {
	out := solveJSON{answerJSON: newAnswerJSON(m, c), Warnings: warnings, Numbers: c.Numbers.String()}
	if conflict != nil {
		out.Irreducible, out.Miss = &conflict.Irreducible, measure(conflict.Miss)
		for _, s := range conflict.Sides {
			out.Conflict = append(out.Conflict, newSideJSON(m, s))
		}
	}
	return out
}

// listedEntries is the most lines that a report spends on one list.
const listedEntries = 20

func (a *app) printSolve(m *lp.Model, c *lp.Certificate, conflict *solve.Conflict) {
	subject := ""
	if c.Relaxed {
		subject = " (integrality dropped)"
	}
	switch c.Status {
	case lp.Optimal:
		a.printf("optimal%s: %s\n", subject, exactText(c.Objective))
		a.printNonzeros("point", m, c.X)
	case lp.Unbounded:
		a.printf("unbounded%s: the objective improves without end from this point along this ray\n", subject)
		a.printNonzeros("point", m, c.X)
		a.printNonzeros("ray", m, c.Ray)
	default:
		a.printf("infeasible%s: these cannot hold together; they miss by %s\n", subject, amount(conflict.Miss))
		a.printConflict(m, conflict)
	}
	a.field("read", "%s", readingText(c.Numbers))
}

func (a *app) printNonzeros(label string, m *lp.Model, v rat.Vector) {
	nonzeros := 0
	for j := range v.Num {
		if v.Num[j].Sign() == 0 {
			continue
		}
		if nonzeros++; nonzeros <= listedEntries {
			a.field(label, "%s%s", m.Columns[j].Name, equalsText(v.At(j)))
			label = ""
		}
	}
	switch {
	case nonzeros == 0:
		a.field(label, "0 in every column")
	case nonzeros > listedEntries:
		a.field("", "and %d more that are not 0; --json lists all", nonzeros-listedEntries)
	case nonzeros < v.Len():
		a.field("", "the others are 0")
	}
}

func (a *app) printConflict(m *lp.Model, conflict *solve.Conflict) {
	for _, s := range conflict.Sides[:min(len(conflict.Sides), listedEntries)] {
		relation := "≥"
		if s.Upper {
			relation = "≤"
		}
		a.field(newSideJSON(m, s).Kind, "%s %s %s", s.Name(m), relation, rat.Decimal(s.Value(m), 15))
	}
	if more := len(conflict.Sides) - listedEntries; more > 0 {
		a.field("", "and %d more; --json lists all", more)
	}
	if conflict.Irreducible {
		a.field("conflict", "irreducible: drop any one, or ease each by %s, and the rest can hold", atLeast(conflict.Miss))
	} else {
		a.field("conflict", "perhaps not irreducible: time ran out")
	}
}
