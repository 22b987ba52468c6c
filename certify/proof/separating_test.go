package proof_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/proof"
	"github.com/exactlp/exactlp/rat"
)

func fractions(texts ...string) rat.Vector {
	values := make([]*big.Rat, len(texts))
	for i, text := range texts {
		values[i] = rat.MustParse(text)
	}
	return rat.NewVector(values)
}

func TestInHull(t *testing.T) {
	triangle := rat.FromInts([][]int64{{0, 4, 0}, {0, 0, 4}}).Sparse()
	b := fractions("1", "2")
	require.NoError(t, proof.InHull(triangle, b, fractions("1/4", "1/4", "1/2")))
	require.NoError(t, proof.InHull(triangle, rat.Vector{}, fractions("1", "0", "0")))
	require.ErrorContains(t, proof.InHull(triangle, b, fractions("1/2", "1/4", "1/2")), "add up to 5/4")
	require.ErrorContains(t, proof.InHull(triangle, b, fractions("1/2", "1/4", "1/4")), "coordinate 1 by -1")
	require.ErrorContains(t, proof.InHull(triangle, fractions("4", "4"), fractions("-1", "1", "1")), "weight 0 is -1")
	require.ErrorContains(t, proof.InHull(triangle, b, fractions("1")), "1 entries")
	require.Error(t, proof.InHull(triangle, rat.Vector{}, rat.Vector{}))
}

func TestOutsideHull(t *testing.T) {
	triangle := rat.FromInts([][]int64{{0, 4, 0}, {0, 0, 4}}).Sparse()
	require.NoError(t, proof.OutsideHull(triangle, fractions("-1e-40", "1"), fractions("1/3", "0")))
	require.ErrorContains(t, proof.OutsideHull(triangle, fractions("0", "1"), fractions("1", "0")), "column 0 the margin 0")
	require.ErrorContains(t, proof.OutsideHull(triangle, fractions("3", "3"), fractions("-1", "0")), "column 1 the margin -1")
	require.Error(t, proof.OutsideHull(triangle, fractions("9", "9"), rat.Vector{}))
}

func TestSeparatingHyperplanes(t *testing.T) {
	targets := rat.FromInts([][]int64{{2, 0}, {-1, 2}, {-1, -2}})
	thirds := fractions("1/3", "1/3", "1/3")
	with := func(first ...int64) *rat.Dense { return rat.FromInts([][]int64{first, {-1, 2}, {-1, -2}}) }

	require.NoError(t, proof.SeparatingHyperplanes(targets, with(5, 1), targets, thirds))
	require.NoError(t, proof.SeparatingHyperplanes(targets, with(5, 1), with(-3, 0), thirds), "a normal may have either sign")
	for want, err := range map[string]error{
		"hyperplane 1 does not separate point 0 from target 1: the product with its normal is 0,":        proof.SeparatingHyperplanes(targets, with(2, 1), targets, thirds),
		"hyperplane 0 does not have point 0 on the side of target 0: the product with its normal is -2,": proof.SeparatingHyperplanes(targets, with(-1, 0), targets, thirds),
		"hyperplane 0 does not separate target 1 from target 0: the product with its normal is 1,":       proof.SeparatingHyperplanes(targets, targets, with(1, 1), thirds),
		"hyperplane 0 passes through target 0":                                                           proof.SeparatingHyperplanes(targets, targets, with(0, 0), thirds),
		"do not surround the origin":                                                                     proof.SeparatingHyperplanes(targets, targets, targets, fractions("1/2", "1/4", "1/4")),
		"3 vectors of length 2":                                                                          proof.SeparatingHyperplanes(targets, targets.Transpose(), targets, thirds),
	} {
		require.ErrorContains(t, err, want)
	}
}

// These points meet every sign condition, yet lie in the plane z = 1.
func TestSignsAloneProveNothing(t *testing.T) {
	points := rat.FromInts([][]int64{{1, 1, 1}, {1, -1, 1}, {-1, -1, 1}, {-1, 1, 1}})
	normals := rat.FromInts([][]int64{{1, 1, -1}, {1, -1, -1}, {-1, -1, -1}, {-1, 1, -1}})
	for _, weights := range []rat.Vector{{}, rat.Zeros(4), fractions("1/4", "1/4", "1/4", "1/4"), fractions("1", "-1", "1", "-1")} {
		require.ErrorContains(t, proof.SeparatingHyperplanes(points, points, normals, weights), "do not surround the origin")
	}
}

func TestInBallsIsStrict(t *testing.T) {
	targets := rat.FromInts([][]int64{{20, 0}, {-10, 20}, {-10, -20}})
	points := rat.FromInts([][]int64{{20, 0}, {-7, 24}, {-10, -20}})
	require.NoError(t, proof.InBalls(targets, points, rat.MustParse("15.000000000000000000000000000001")))
	require.ErrorContains(t, proof.InBalls(targets, points, big.NewRat(15, 1)), "point 1 is not inside the ball around target 1: its squared distance is 25,")
	require.ErrorContains(t, proof.InBalls(targets, points, big.NewRat(-99, 1)), "not positive")
}
