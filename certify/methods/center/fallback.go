package center

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/solve"
	"github.com/exactlp/exactlp/rat"
)

// standardForm returns the model Ax = b, x ≥ 0.
func standardForm(a *rat.Sparse, b rat.Vector) *lp.Model {
	m, zero := new(lp.Model), new(big.Rat)
	for i, side := range b.Rats() {
		m.AddRow("r"+strconv.Itoa(i), side, side)
	}
	for j, column := range a.Columns {
		m.AddColumn("x"+strconv.Itoa(j), nil, zero, nil)
		m.Columns[j].Entries = slices.Clip(column)
	}
	return m
}

// largestBall settles the status by maximising t subject to x = u + t·weights,
// Ax = b and u, t ≥ 0. The weights are √pᵢᵢ, rounded, so t is nearly the radius of
// the largest ball, and is positive exactly if there is an interior point.
func (s *space) largestBall(ctx context.Context, w *walk, r *Result) error {
	// Without t, a proof of emptiness has no trace of the weights' long digits.
	r.Method = Fallback
	m, n := standardForm(s.a, s.b), len(s.a.Columns)
	solved, err := solve.Solve(ctx, m, solve.Options{FeasibleOnly: true, Progress: s.Progress})
	if err != nil {
		return err
	}
	if solved.Status == lp.Infeasible {
		r.Status, r.X, r.Y = Empty, rat.Vector{}, solved.Y
		return nil
	}

	roots := make([]*big.Rat, n)
	for k, i := range s.free {
		roots[i], _ = new(big.Float).SetPrec(uint(s.digitBits() + 16)).Set(&w.root[k]).Rat(nil)
	}
	weights, one := rat.NewVector(roots), big.NewRat(1, 1)
	m.Sense = lp.Maximize
	t := &m.Columns[m.AddColumn("t", one, new(big.Rat), nil)]
	for i, v := range s.a.MulVec(weights).Rats() {
		if v.Sign() != 0 {
			t.Entries = append(t.Entries, rat.Entry{Row: i, Value: v})
		}
	}
	if solved.Basis != nil {
		solved.Basis.Columns = append(solved.Basis.Columns, lp.AtLower)
	}
	solved, err = solve.Solve(ctx, m, solve.Options{Basis: solved.Basis, Progress: s.Progress})
	if err == nil && solved.Status == lp.Unbounded { // balls of every size fit
		t.Upper = one
		solved, err = solve.Solve(ctx, m, solve.Options{Basis: solved.Basis, Progress: s.Progress})
	}
	if err != nil {
		return err
	}

	u := solved.X
	if u.Len() == 0 {
		u = rat.Zeros(n + 1)
	}
	r.Status, r.X = Boundary, rat.Vector{Num: make([]big.Int, n), Den: new(big.Int).Mul(u.Den, weights.Den)}
	var term big.Int
	for i := range n {
		r.X.Num[i].Add(r.X.Num[i].Mul(&u.Num[i], weights.Den), term.Mul(&u.Num[n], &weights.Num[i]))
	}
	if u.Num[n].Sign() > 0 {
		r.Status = Interior
	}
	return nil
}

// ray returns a d ≥ 0 with Ad = 0 and Σd = 1, or nothing if there is none. The walk
// cannot tell: a ball that is stuck between two facets says nothing of the others.
func (s *space) ray(ctx context.Context) (rat.Vector, error) {
	m, one := standardForm(s.a, rat.Zeros(s.a.Rows)), big.NewRat(1, 1)
	sum := make([]lp.Term, len(m.Columns))
	for j := range sum {
		sum[j] = lp.Term{Column: j, Value: one}
	}
	m.AddRow("sum", one, one, sum...)
	solved, err := solve.Solve(ctx, m, solve.Options{FeasibleOnly: true, Progress: s.Progress})
	if err != nil || solved.Status == lp.Infeasible {
		return rat.Vector{}, err
	}
	return solved.X, nil
}
