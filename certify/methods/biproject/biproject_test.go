package biproject

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/oracle"
	"github.com/exactlp/exactlp/rat"
)

func variants() []Options {
	return []Options{
		{Method: EAPM}, {Method: EPPM}, {Method: Successive}, {Method: Simultaneous},
		{Method: Successive, OptimalAlpha: true}, {Method: Simultaneous, OptimalAlpha: true},
	}
}

func whole(n int64) *big.Rat { return big.NewRat(n, 1) }

// line returns x + y = 2 with x ≤ 0.
func line() *lp.Model {
	m := &lp.Model{}
	x, y := m.AddColumn("x", nil, nil, whole(0)), m.AddColumn("y", nil, nil, nil)
	m.AddRow("sum", whole(2), whole(2), lp.Term{Column: x, Value: whole(1)}, lp.Term{Column: y, Value: whole(1)})
	return m
}

// The successive methods start at (1, 1) with d = (−1/2, 1/2), the simultaneous ones
// at (0, 0) with d = (1/2, 1/2).
func TestFirstStepByHand(t *testing.T) {
	want := [][]float64{{-0.8, 2.8}, {0, 0}, {0.5, 1.5}, {0.5, 0.5}, {0, 2}, {2.0 / 3, 2.0 / 3}}
	wantErrors := []float64{0, 1.8, 0.5, math.Sqrt(0.5), 0, 2.0 / 3} // EPPM overshoots to (1.8, 1.8)
	for k, options := range variants() {
		var last float64
		options.MaxIterations, options.Observe = 1, func(_ int, err float64) { last = err }
		result, err := Solve(t.Context(), line(), options)
		require.NoError(t, err)
		require.InDeltaSlice(t, want[k], result.X, 1e-12, "%+v", options)
		require.InDelta(t, wantErrors[k], last, 1e-12, "%+v", options)
	}
}

func requireNearlyFeasible(t *testing.T, m *lp.Model, x []float64) {
	t.Helper()
	within := func(lower, upper *big.Rat, v float64) {
		require.True(t, lower == nil || v > rat.Float(lower)-1e-5)
		require.True(t, upper == nil || v < rat.Float(upper)+1e-5)
	}
	activity := make([]float64, len(m.Rows))
	for j, c := range m.Columns {
		within(c.Lower, c.Upper, x[j])
		for _, e := range c.Entries {
			activity[e.Row] += rat.Float(e.Value) * x[j]
		}
	}
	for i, row := range m.Rows {
		within(row.Lower, row.Upper, activity[i])
	}
}

func TestPlantedModels(t *testing.T) {
	for _, options := range variants() {
		converged, dropped := 0, 0
		for seed := range uint64(40) {
			status := []lp.Status{lp.Optimal, lp.Optimal, lp.Unbounded, lp.Infeasible}[seed%4]
			c, err := oracle.Generate(oracle.Spec{Status: status, Seed: seed})
			require.NoError(t, err)
			if options.MaxIterations = 20_000; status == lp.Infeasible {
				options.MaxIterations = 500
			}
			result, err := Solve(t.Context(), c.Model, options)
			require.NoError(t, err)
			require.Equal(t, result.Converged, result.Reason == "")
			if dropped += result.DroppedRows; result.Converged {
				converged++
				require.NotEqual(t, lp.Infeasible, status)
				require.LessOrEqual(t, result.Error, DefaultError)
				requireNearlyFeasible(t, c.Model, result.X)
			}
		}
		require.GreaterOrEqual(t, converged, 26, "of 30 feasible models, with %+v", options)
		require.Positive(t, dropped)
	}
}

func TestModelsWithNothingToIterateOn(t *testing.T) {
	huge := rat.MustParse("1e400")
	for reason, change := range map[string]func(*lp.Model){
		"cross": func(m *lp.Model) { m.Columns[0].Lower = whole(1) },
		"contradict": func(m *lp.Model) {
			m.AddRow("again", whole(5), whole(5), lp.Term{Column: 0, Value: whole(2)}, lp.Term{Column: 1, Value: whole(2)})
		},
		"came to rest":     func(m *lp.Model) { m.Columns = m.Columns[:1] },
		"range of float64": func(m *lp.Model) { m.Rows[0].Lower, m.Rows[0].Upper = huge, huge },
	} {
		m := line()
		change(m)
		result, err := Solve(t.Context(), m, Options{})
		require.NoError(t, err)
		require.False(t, result.Converged)
		require.Contains(t, result.Reason, reason)
		_, err = rat.FromFloats(result.X)
		require.NoError(t, err)
	}
	result, err := Solve(t.Context(), &lp.Model{}, Options{})
	require.NoError(t, err)
	require.True(t, result.Converged)
}

// The sparse factors must give the least-norm solution of a dense LQ factorisation.
func TestProjectorMatchesDenseSolve(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	for _, shape := range []struct{ m, n, perRow, long int }{{1, 3, 2, 0}, {30, 40, 2, 0}, {60, 200, 20, 1}, {510, 530, 1, 3}} {
		dense := mat.NewDense(shape.m, shape.n, nil)
		rows, sides := make([]sparse, shape.m), make([]float64, shape.m)
		for i := range rows {
			row := dense.RawRowView(i)
			for range shape.perRow {
				row[random.IntN(shape.n)] = random.NormFloat64()
			}
			if row[i] = 3; i < shape.long { // these rows lie in the long columns alone
				clear(row)
			}
			for k := range shape.long {
				row[shape.n-1-k] = random.NormFloat64()
			}
			floats.Scale(1/floats.Norm(row, 2), row)
			for j, v := range row {
				if v != 0 {
					rows[i].add(j, v)
				}
			}
			sides[i] = random.NormFloat64()
		}
		p, err := newProjector(t.Context(), rows, sides, shape.n)
		require.NoError(t, err)
		var want mat.VecDense
		require.NoError(t, want.SolveVec(dense, mat.NewVecDense(shape.m, sides)))
		got := make([]float64, shape.n)
		p.stepToSolutions(got, make([]float64, shape.n))
		require.InDeltaSlice(t, want.RawVector().Data, got, 1e-8, "%+v", shape)

		if shape.m > 500 {
			entries := 0
			for _, column := range p.factors.columns {
				entries += len(column.index)
			}
			require.Less(t, entries, 10*shape.m, "long columns must not fill the factors")
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []Options{{Method: "newton"}, {OptimalAlpha: true}, {Rho: 2.1}, {Rho: math.NaN()}, {Error: -1}, {MaxIterations: -1}} {
		_, err := Solve(t.Context(), line(), options)
		require.Error(t, err, "%+v", options)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Solve(ctx, line(), Options{Method: Successive, Observe: func(int, float64) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
}
