// Package oracletest tests numerical Go code against exact answers, with rapid
// generators and assertions in the style of testify.
//
// Each assertion takes a tolerance, which means what certify.Options and
// certify.ProjectionOptions say; 0 asks for exactness. It reports a failure on t
// and returns whether it held.
package oracletest

import (
	"cmp"
	"math/big"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/oracle"
	"github.com/exactlp/exactlp/rat"
)

// seeds draws from [first, first + 2²⁰), so that a failure's seed is short to quote.
func seeds(first uint64) *rapid.Generator[uint64] {
	return rapid.Map(rapid.Uint64Max(1<<20-1), func(offset uint64) uint64 { return first + offset })
}

func must[T any](t *rapid.T, value T, err error) T {
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// Models draws linear programs with seeds from spec.Seed on. It keeps the other
// fields of spec that are set.
func Models(spec oracle.Spec) *rapid.Generator[*lp.Model] {
	return rapid.Custom(func(t *rapid.T) *lp.Model {
		drawn := spec
		drawn.Seed = seeds(spec.Seed).Draw(t, "seed")
		c, err := oracle.Generate(drawn)
		return must(t, c, err).Model
	})
}

// A System is a consistent Ax = B in doubles, where A has exactly the given Rank.
type System struct {
	A    *mat.Dense
	B    []float64
	Rank int
}

// Systems draws well-conditioned systems of every shape and rank up to a size.
func Systems(mostRows, mostCols int) *rapid.Generator[System] {
	return rapid.Custom(func(t *rapid.T) System {
		spec := oracle.MatrixSpec{Rows: rapid.IntRange(1, mostRows).Draw(t, "rows"), Cols: rapid.IntRange(1, mostCols).Draw(t, "cols")}
		spec.Rank = rapid.IntRange(0, min(spec.Rows, spec.Cols)).Draw(t, "rank")
		spec.Seed = seeds(0).Draw(t, "seed")
		c, err := oracle.GenerateMatrix(spec)
		c = must(t, c, err)
		return System{mat.NewDense(spec.Rows, spec.Cols, floats(c.A.Data)), floats(c.B), spec.Rank}
	})
}

// Hulls draws bracketing problems. It keeps the fields of spec that are set, and
// otherwise draws up to 8 dimensions and two to four times as many points.
func Hulls(spec oracle.HullSpec) *rapid.Generator[*oracle.HullCase] {
	return rapid.Custom(func(t *rapid.T) *oracle.HullCase {
		drawn := spec
		most := min(8, max(cmp.Or(spec.Points/2, 8), 1))
		drawn.Dimension = cmp.Or(spec.Dimension, rapid.IntRange(1, most).Draw(t, "dimension"))
		drawn.Points = cmp.Or(spec.Points, 2*drawn.Dimension+rapid.IntRange(0, 2*max(drawn.Dimension, 0)).Draw(t, "extra points"))
		drawn.Seed = seeds(spec.Seed).Draw(t, "seed")
		c, err := oracle.GenerateHull(drawn)
		return must(t, c, err)
	})
}

func floats(values []*big.Rat) []float64 {
	rounded := make([]float64, len(values))
	for k, r := range values {
		rounded[k] = rat.Float(r)
	}
	return rounded
}
