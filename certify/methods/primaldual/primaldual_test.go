package primaldual_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/primaldual"
	"github.com/exactlp/exactlp/certify/proof"
	"github.com/exactlp/exactlp/certify/solve"
	"github.com/exactlp/exactlp/rat"
)

func whole(n int64) *big.Rat { return big.NewRat(n, 1) }

// standard returns min cᵀx, x ≥ 0, with rows that end in their right-hand side.
func standard(equations bool, costs []string, rows ...[]string) *lp.Model {
	m := &lp.Model{}
	for j, cost := range costs {
		m.AddColumn(fmt.Sprint("x", j+1), rat.MustParse(cost), whole(0), nil)
	}
	for i, row := range rows {
		var terms []lp.Term
		for j := range costs {
			terms = append(terms, lp.Term{Column: j, Value: rat.MustParse(row[j])})
		}
		m.AddRow(fmt.Sprint("r", i+1), nil, rat.MustParse(row[len(costs)]), terms...)
		if equations {
			m.Rows[i].Lower = m.Rows[i].Upper
		}
	}
	return m
}

func lavrov() *lp.Model {
	return standard(true, []string{"2", "2", "1"}, []string{"2", "1", "-4", "3"}, []string{"4", "-1", "1", "3"})
}

// Lavrov's example, from the point where his lecture starts.
func ExampleSolve() {
	model := lavrov()
	c, err := primaldual.Solve(context.Background(), model, primaldual.Options{
		Start: []*big.Rat{big.NewRat(1, 1), big.NewRat(0, 1)},
		Trace: func(s primaldual.Step) { fmt.Println(s.U, s.TightColumns, s.V, s.T) },
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(c.Status, c.Objective.RatString(), c.X)
	// Output:
	// [1 0] [0] [1 -1/2] 2/3
	// [5/3 -1/3] [0 1] [] <nil>
	// optimal 4 [1 1 0]
}

func TestBealeDoesNotCycle(t *testing.T) {
	m := standard(false, []string{"-3/4", "150", "-1/50", "6"},
		[]string{"1/4", "-60", "-1/25", "9", "0"},
		[]string{"1/2", "-90", "-1/50", "3", "0"},
		[]string{"0", "0", "1", "0", "1"})
	c, err := primaldual.Solve(t.Context(), m, primaldual.Options{})
	require.NoError(t, err)
	require.Equal(t, "-1/20", c.Objective.RatString())
}

func TestKleeMinty(t *testing.T) {
	const n = 12
	m := &lp.Model{Sense: lp.Maximize, Constant: whole(7)}
	side := int64(1)
	for i := range n {
		m.AddColumn("", whole(1<<(n-1-i)), whole(0), nil)
		terms := []lp.Term{{Column: i, Value: whole(1)}}
		for j := range i {
			terms = append(terms, lp.Term{Column: j, Value: whole(2 << (i - j))})
		}
		side *= 5
		m.AddRow("", nil, whole(side), terms...)
	}
	c, err := primaldual.Solve(t.Context(), m, primaldual.Options{})
	require.NoError(t, err)
	require.Equal(t, whole(side+7).String(), c.Objective.String())
}

func randomModel(seed uint64) *lp.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	number := func() *big.Rat {
		r := big.NewRat(random.Int64N(9)-4, 1+random.Int64N(int64(seed%3+1)))
		if seed%10 == 0 && random.IntN(4) == 0 {
			r.Mul(r, rat.MustParse([]string{"1e-400", "1e400", "1e-40"}[random.IntN(3)]))
		}
		return r
	}
	sides := func() (lower, upper *big.Rat) {
		a, b := number(), number()
		if a.Cmp(b) > 0 && random.IntN(30) > 0 {
			a, b = b, a
		}
		pair := [][2]*big.Rat{{a, nil}, {a, nil}, {nil, b}, {nil, b}, {a, b}, {a, b}, {a, a}, {whole(0), nil}, {nil, nil}}[random.IntN(9)]
		return pair[0], pair[1]
	}
	m := &lp.Model{Sense: lp.Sense(random.IntN(2)), Constant: number()}
	for range random.IntN(9) {
		lower, upper := sides()
		m.AddColumn("", []*big.Rat{number(), number(), nil}[random.IntN(3)], lower, upper)
	}
	for range random.IntN(7) {
		var terms []lp.Term
		for j := range m.Columns {
			if random.IntN(3) > 0 {
				terms = append(terms, lp.Term{Column: j, Value: number()})
			}
		}
		lower, upper := sides()
		m.AddRow("", lower, upper, terms...)
	}
	return m
}

func TestRandomModelsEndWithProofsAndConsistentSteps(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range uint64(1500) {
		m := randomModel(seed)
		var steps []primaldual.Step
		c, err := primaldual.Solve(t.Context(), m, primaldual.Options{Trace: func(s primaldual.Step) { steps = append(steps, s) }})
		require.NoError(t, err, "seed %d", seed)
		require.NoError(t, proof.Verify(m, c), "seed %d", seed)
		seen[c.Status]++
		other, err := solve.Solve(t.Context(), m, solve.Options{})
		require.NoError(t, err, "seed %d", seed)
		require.Equal(t, fmt.Sprint(other.Status, other.Objective), fmt.Sprint(c.Status, c.Objective), "seed %d", seed)
		for k, s := range steps {
			if s.T == nil {
				continue
			}
			next, u := steps[k+1], s.U.Rats()
			for i, v := range s.V.Rats() {
				u[i].Add(u[i], v.Mul(v, s.T))
			}
			require.Positive(t, s.T.Sign(), "seed %d", seed)
			require.True(t, next.U.Equal(rat.NewVector(u)), "seed %d", seed)
			require.LessOrEqual(t, next.Shortfall.Cmp(s.Shortfall), 0, "seed %d", seed)
		}
		if c.Status == lp.Optimal {
			require.True(t, c.Y.Equal(steps[len(steps)-1].U), "seed %d", seed)
		}
	}
	for _, status := range []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded} {
		require.Greater(t, seen[status], 200, status)
	}
}

func TestRefusals(t *testing.T) {
	m := lavrov()
	_, err := primaldual.Solve(t.Context(), m, primaldual.Options{Start: []*big.Rat{whole(2), whole(0)}})
	require.ErrorContains(t, err, "not dual feasible")
	_, err = primaldual.Solve(t.Context(), m, primaldual.Options{Start: []*big.Rat{whole(0)}})
	require.ErrorContains(t, err, "2 rows")

	m.Columns[0].Integer = true
	_, err = primaldual.Solve(t.Context(), m, primaldual.Options{})
	require.ErrorContains(t, err, "Relax")
	c, err := primaldual.Solve(t.Context(), m, primaldual.Options{Relax: true})
	require.NoError(t, err)
	require.True(t, c.Relaxed)

	ctx, cancel := context.WithCancel(t.Context())
	_, err = primaldual.Solve(ctx, m, primaldual.Options{Relax: true, Trace: func(primaldual.Step) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
}
