package oracle_test

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	floatvec "gonum.org/v1/gonum/floats"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/primaldual"
	"github.com/exactlp/exactlp/certify/oracle"
	"github.com/exactlp/exactlp/rat"
)

var statuses = []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded}

func generate(t testing.TB, spec oracle.Spec) *oracle.Case {
	t.Helper()
	c, err := oracle.Generate(spec)
	require.NoError(t, err)
	return c
}

func numbers(m *lp.Model) (all []*big.Rat) {
	for _, r := range m.Rows {
		all = append(all, r.Lower, r.Upper)
	}
	for _, c := range m.Columns {
		all = append(all, c.Cost, c.Lower, c.Upper)
		for _, e := range c.Entries {
			all = append(all, e.Value)
		}
	}
	return all
}

func TestPlantedAnswersAgreeWithASolver(t *testing.T) {
	for _, kind := range oracle.Kinds() {
		for seed := range uint64(240) {
			spec := oracle.Spec{Kind: kind, Status: statuses[seed%3], Seed: seed, Rows: 1 + int(seed/3%8), Cols: 1 + int(seed/24)}
			if kind == oracle.Cycling {
				spec.Rows, spec.Cols = spec.Rows+3, spec.Cols+4
			}
			c := generate(t, spec)
			require.Len(t, c.Model.Rows, spec.Rows)
			require.Len(t, c.Model.Columns, spec.Cols)
			solved, err := primaldual.Solve(t.Context(), c.Model, primaldual.Options{})
			require.NoError(t, err)
			require.Equal(t, spec.Status, solved.Status, "%+v", spec)
			require.Equal(t, fmt.Sprint(c.Certificate.Objective), fmt.Sprint(solved.Objective), "%+v", spec)
			if kind == oracle.Plain && spec.Status == lp.Optimal {
				require.True(t, solved.X.Equal(c.Certificate.X), "%+v has a second optimum", spec)
			}
			for _, r := range numbers(c.Model) {
				if r != nil && kind != oracle.Decimal {
					_, exact := r.Float64()
					require.True(t, exact, "%+v holds %v", spec, r)
				}
			}
		}
	}
}

func TestDefaultsAreFairAndRepeatable(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(200) {
		c := generate(t, oracle.Spec{Seed: seed})
		require.Equal(t, c, generate(t, c.Spec))
		seen[fmt.Sprint(c.Spec.Kind, c.Spec.Status)] = true
		for _, r := range numbers(c.Model) {
			require.True(t, r == nil || r.IsInt() && r.Num().BitLen() <= 12, "%+v holds %v", c.Spec, r)
		}
	}
	require.Len(t, seen, 4*3)
}

func TestEveryRowTypeOccurs(t *testing.T) {
	for seed := range uint64(200) {
		types := map[[3]bool]bool{}
		for _, r := range generate(t, oracle.Spec{Rows: 6, Seed: seed}).Model.Rows {
			types[[3]bool{r.Lower != nil, r.Upper != nil, fmt.Sprint(r.Lower) == fmt.Sprint(r.Upper)}] = true
		}
		require.Len(t, types, 4, "seed %d", seed)
	}
}

func TestLargeModelsStaySparse(t *testing.T) {
	for _, status := range statuses {
		c := generate(t, oracle.Spec{Kind: oracle.Redundant, Status: status, Rows: 3000, Cols: 5000})
		require.Less(t, len(numbers(c.Model)), 60_000)
	}
}

func TestBadSpecs(t *testing.T) {
	for cause, spec := range map[string]oracle.Spec{
		"kind":            {Kind: "tricky"},
		"status":          {Status: lp.Feasible},
		"not -1×":         {Rows: -1},
		"1000000":         {Cols: 1 << 30},
		"at least 4 rows": {Kind: oracle.Cycling, Rows: 3},
	} {
		_, err := oracle.Generate(spec)
		require.ErrorContains(t, err, cause)
	}
}

func BenchmarkGenerate(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		generate(b, oracle.Spec{Rows: 10, Cols: 15, Seed: seed})
	}
}

func ExampleGenerate() {
	c, err := oracle.Generate(oracle.Spec{Kind: oracle.Degenerate, Status: lp.Optimal, Rows: 10, Cols: 15, Seed: 7})
	if err != nil {
		panic(err)
	}
	fmt.Println(c.Certificate.Status, c.Certificate.Objective.RatString())
	// Output: optimal 143
}

// Bug reports cite seeds, so a seed must go on giving the same model.
func TestSeedsAreStable(t *testing.T) {
	digest := sha256.New()
	for seed := range uint64(90) {
		for _, kind := range []oracle.Kind{"", oracle.Kinds()[seed%9]} {
			m := generate(t, oracle.Spec{Kind: kind, Seed: seed}).Model
			_, _ = fmt.Fprint(digest, numbers(m), m.Matrix().Columns)
		}
	}
	require.Equal(t, "f69f5aa5b5def1fc", fmt.Sprintf("%.8x", digest.Sum(nil)))
}

// The textbook method enters the most negative cost and leaves by the lowest index.
func TestCyclingKindCycles(t *testing.T) {
	for seed := range uint64(6) {
		m := generate(t, oracle.Spec{Kind: oracle.Cycling, Seed: seed}).Model
		const rows, cols, side = 3, 4, 7
		var tableau [rows + 1][side + 1]float64
		for j, column := range m.Columns[:cols] {
			tableau[rows][j] = rat.Float(column.Cost)
			for _, e := range column.Entries {
				tableau[e.Row][j] = rat.Float(e.Value)
			}
		}
		for i := range rows {
			tableau[i][cols+i], tableau[i][side] = 1, rat.Float(m.Rows[i].Upper)
		}
		basis := [rows]int{4, 5, 6}
		for range 6 {
			costs := tableau[rows][:side]
			j, out := slices.Index(costs, slices.Min(costs)), -1
			for i := range rows {
				if tableau[i][j] > 1e-9 && tableau[i][side] == 0 && (out < 0 || basis[i] < basis[out]) {
					out = i
				}
			}
			require.GreaterOrEqual(t, out, 0, "seed %d leaves the vertex", seed)
			basis[out] = j
			floatvec.Scale(1/tableau[out][j], tableau[out][:])
			for i := range tableau {
				if i != out {
					floatvec.AddScaled(tableau[i][:], -tableau[i][j], tableau[out][:])
				}
			}
		}
		require.Equal(t, [rows]int{4, 5, 6}, basis)
	}
}
