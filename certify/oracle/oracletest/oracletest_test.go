package oracletest_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/primaldual"
	"github.com/exactlp/exactlp/certify/oracle"
	"github.com/exactlp/exactlp/certify/oracle/oracletest"
	"github.com/exactlp/exactlp/rat"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil { // the command line still overrides it
		panic(err)
	}
	m.Run()
}

// mySolver is right. It goes through General, so that is tested too.
func mySolver(p oracletest.Problem) (lp.Status, []float64) {
	exact := func(f float64) *big.Rat { return new(big.Rat).SetFloat64(f) }
	c, g, h, a, b := p.General()
	m := &lp.Model{}
	for _, cost := range c {
		m.AddColumn("", exact(cost), nil, nil)
	}
	terms := func(from mat.Matrix, i int) (row []lp.Term) {
		for j := range c {
			row = append(row, lp.Term{Column: j, Value: exact(from.At(i, j))})
		}
		return row
	}
	for i, side := range h {
		m.AddRow("", nil, exact(side), terms(g, i)...)
	}
	for i, side := range b {
		m.AddRow("", exact(side), exact(side), terms(a, i)...)
	}
	solved, err := primaldual.Solve(context.Background(), m, primaldual.Options{})
	if err != nil {
		panic(err)
	}
	return solved.Status, solved.X.Floats()
}

// svdInverse is the pseudo-inverse as gonum's users compute it.
func svdInverse(a mat.Matrix, threshold float64) *mat.Dense {
	rows, cols := a.Dims()
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThin) {
		panic("the SVD does not converge")
	}
	pinv := mat.NewDense(cols, rows, nil)
	if rank := svd.Rank(threshold); rank > 0 {
		svd.SolveTo(pinv, identity(rows), rank)
	}
	return pinv
}

func myInverse(a mat.Matrix) *mat.Dense { return svdInverse(a, 1e-12) }

func identity(n int) mat.Matrix { return mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)) }

func TestMySolver(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		oracletest.Solves(t, mySolver, oracletest.Models(oracle.Spec{}).Draw(t, "model"), 1e-6)
	})
}

func TestMyInverse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracletest.Systems(8, 8).Draw(t, "system")
		oracletest.PseudoInverse(t, s.A, myInverse(s.A), 1e-9)
	})
}

func TestProjections(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracletest.Systems(6, 6).Draw(t, "system")
		_, cols := s.A.Dims()
		var p mat.Dense
		var x mat.VecDense
		p.Mul(myInverse(s.A), s.A)
		p.Sub(identity(cols), &p)
		x.MulVec(myInverse(s.A), mat.NewVecDense(len(s.B), s.B))
		oracletest.Projector(t, s.A, &p, 1e-9)
		oracletest.LeastNorm(t, s.A, s.B, x.RawVector().Data, 1e-9)
		oracletest.Rank(t, s.A, s.Rank)
	})
}

func TestHullsKeepTheirSpec(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := oracletest.Hulls(oracle.HullSpec{Points: 7, Outside: true}).Draw(t, "hull")
		require.Equal(t, 7, c.Points.Cols)
		require.Equal(t, lp.Infeasible, c.Status)
	})
}

// A recorder stands in for a test that is meant to fail.
type recorder struct{ strings.Builder }

func (r *recorder) Errorf(format string, args ...any) { _, _ = fmt.Fprintf(r, format, args...) }
func (r *recorder) Helper()                           {}

func TestWrongAnswersFail(t *testing.T) {
	c, err := oracle.Generate(oracle.Spec{Status: lp.Optimal})
	require.NoError(t, err)
	a, wrong := mat.NewDense(1, 2, []float64{1, 1}), mat.NewDense(2, 1, []float64{1, 0})
	solves := func(solver oracletest.Solver) func(*recorder) bool {
		return func(r *recorder) bool { return oracletest.Solves(r, solver, c.Model, 1e-6) }
	}
	for message, assertion := range map[string]func(*recorder) bool{
		"Subject To":   solves(func(oracletest.Problem) (lp.Status, []float64) { return lp.Infeasible, nil }),
		"panics: oops": solves(func(oracletest.Problem) (lp.Status, []float64) { panic("oops") }),
		"undecided":    solves(func(oracletest.Problem) (lp.Status, []float64) { return "", nil }),
		"not finite":   solves(func(oracletest.Problem) (lp.Status, []float64) { return lp.Optimal, []float64{math.NaN()} }),
		"pinv":         func(r *recorder) bool { return oracletest.PseudoInverse(r, a, wrong, 1e-6) },
		"refuted":      func(r *recorder) bool { return oracletest.Projector(r, a, identity(2), 1e-6) },
		"case 7": func(r *recorder) bool {
			return oracletest.LeastNorm(r, a, []float64{2}, []float64{2, 0}, 1e-6, "case %d", 7)
		},
		"rank":         func(r *recorder) bool { return oracletest.Rank(r, a, 0) },
		"no tolerance": func(r *recorder) bool { return oracletest.PseudoInverse(r, a, wrong, -1) },
	} {
		var r recorder
		require.False(t, assertion(&r), message)
		require.Contains(t, r.String(), message)
	}
}

func ExampleSolves() {
	sloppy := func(p oracletest.Problem) (lp.Status, []float64) {
		p.Upper = slices.Repeat([]float64{math.Inf(1)}, len(p.C))
		return mySolver(p)
	}
	c, _ := oracle.Generate(oracle.Spec{Status: lp.Optimal, Cols: 20})
	var t recorder // a *testing.T in a real test
	fmt.Println(oracletest.Solves(&t, mySolver, c.Model, 1e-6), oracletest.Solves(&t, sloppy, c.Model, 1e-6))
	// Output: true false
}

// This is the audit of gonum's SVD that the manual reports; -v prints its counts.
func TestGonumPseudoInverse(t *testing.T) {
	for _, kind := range []oracle.Kind{oracle.Plain, oracle.Scaled, oracle.Decimal} {
		for _, threshold := range []float64{1e-12, 0} {
			var failed []int
			for seed := 1; seed <= 300; seed++ {
				c, err := oracle.GenerateMatrix(oracle.MatrixSpec{Kind: kind, Rows: 6, Cols: 5, Rank: 1 + seed%5, Seed: uint64(seed)})
				require.NoError(t, err)
				a := mat.NewDense(6, 5, nil)
				a.Apply(func(i, j int, _ float64) float64 { return rat.Float(c.A.At(i, j)) }, a)
				if !oracletest.PseudoInverse(&recorder{}, a, svdInverse(a, threshold), 1e-6) {
					failed = append(failed, seed)
				}
			}
			t.Logf("%s, threshold %g: %d fail, first %v", kind, threshold, len(failed), failed[:min(len(failed), 5)])
			if kind == oracle.Plain {
				require.Equal(t, threshold == 0, len(failed) > 0)
			}
		}
	}
}
