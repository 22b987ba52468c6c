package oracle_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/primaldual"
	"github.com/exactlp/exactlp/certify/oracle"
	"github.com/exactlp/exactlp/exactproj"
	"github.com/exactlp/exactlp/rat"
)

func floats(t *testing.T, a *rat.Dense) *mat.Dense {
	t.Helper()
	values := make([]float64, len(a.Data))
	for k, r := range a.Data {
		var exact bool
		values[k], exact = r.Float64()
		require.True(t, exact, "%v is no double", r)
	}
	return mat.NewDense(a.Rows, a.Cols, values)
}

func TestMatricesHaveThePlantedRank(t *testing.T) {
	for seed := range 400 {
		spec := oracle.MatrixSpec{Rows: 1 + seed%11, Cols: 1 + seed%13, Seed: uint64(seed)}
		spec.Kind = []oracle.Kind{"", oracle.Scaled, oracle.Decimal}[seed%3]
		spec.Rank = seed / 7 % (min(spec.Rows, spec.Cols) + 1)
		c, err := oracle.GenerateMatrix(spec)
		require.NoError(t, err)
		result, err := exactproj.Solve(t.Context(), c.A, rat.NewVector(c.B), exactproj.Options{})
		require.NoError(t, err)
		require.Equal(t, spec.Rank, result.Rank, "%+v", spec)
		require.True(t, result.Consistent)
		if spec.Kind == "" && spec.Rank > 0 {
			var svd mat.SVD
			require.True(t, svd.Factorize(floats(t, c.A), mat.SVDNone))
			sigma := svd.Values(nil)
			require.Less(t, sigma[0]/sigma[spec.Rank-1], 50.0, "%+v", spec)
		}
	}
	for _, spec := range []oracle.MatrixSpec{{}, {Rows: 2, Cols: 3, Rank: 3}, {Rows: 1, Cols: 1, Kind: oracle.Free}, {Rows: 1 << 30, Cols: 1 << 30}} {
		_, err := oracle.GenerateMatrix(spec)
		require.Error(t, err)
	}
}

// In the plane, the distance to the boundary is that to the nearest line which
// passes through two points and has the others on one side.
func TestHullRadiusInThePlane(t *testing.T) {
	for seed := range 200 {
		spec := oracle.HullSpec{Dimension: 2, Points: 4 + seed%9, Seed: uint64(seed), Kind: []oracle.Kind{oracle.Plain, oracle.Barely}[seed%2]}
		c, err := oracle.GenerateHull(spec)
		require.NoError(t, err)
		p := floats(t, c.Points)
		nearest := math.Inf(1)
		for j := range spec.Points {
			require.LessOrEqual(t, math.Hypot(p.At(0, j), p.At(1, j)), 1.0)
			for k := range spec.Points {
				dx, dy := p.At(0, k)-p.At(0, j), p.At(1, k)-p.At(1, j)
				left := func(x, y float64) float64 { return (dx*(y-p.At(1, j)) - dy*(x-p.At(0, j))) / math.Hypot(dx, dy) }
				edge := dx != 0 || dy != 0
				for other := range spec.Points {
					edge = edge && left(p.At(0, other), p.At(1, other)) > -1e-14
				}
				if edge {
					nearest = min(nearest, left(0, 0))
				}
			}
		}
		require.InEpsilon(t, math.Sqrt(rat.Float(c.RadiusSquared)), nearest, 1e-6, "%+v", spec)
	}
}

func TestHullStatusAgreesWithASolver(t *testing.T) {
	for seed := range 60 {
		dimension := 1 + seed%7
		c, err := oracle.GenerateHull(oracle.HullSpec{Dimension: dimension, Points: 2*dimension + seed%5, Outside: seed%2 == 0, Seed: uint64(seed)})
		require.NoError(t, err)
		floats(t, c.Points)
		zero, one := new(big.Rat), big.NewRat(1, 1)
		m := &lp.Model{}
		for range dimension {
			m.AddRow("", zero, zero)
		}
		sum := m.AddRow("", one, one)
		for _, point := range c.Points.Sparse().Columns {
			m.Columns = append(m.Columns, lp.Column{Lower: zero, Entries: append(point, rat.Entry{Row: sum, Value: one})})
		}
		solved, err := primaldual.Solve(t.Context(), m, primaldual.Options{})
		require.NoError(t, err)
		require.Equal(t, c.Spec.Outside, solved.Status == lp.Infeasible)
		require.Equal(t, c.Spec.Outside, c.Status == lp.Infeasible)
	}
	_, err := oracle.GenerateHull(oracle.HullSpec{Dimension: 3, Points: 5})
	require.ErrorContains(t, err, "twice as many")
}
