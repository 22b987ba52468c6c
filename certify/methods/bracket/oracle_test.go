package bracket_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/methods/bracket"
	"github.com/exactlp/exactlp/certify/oracle"
	"github.com/exactlp/exactlp/rat"
)

// The largest valid radius puts the targets as near to the boundary as they can be.
func TestLargestValidRadius(t *testing.T) {
	for seed := range 60 {
		m := 1 + seed%10
		c, err := oracle.GenerateHull(oracle.HullSpec{Dimension: m, Points: 2*m + seed%7, Outside: seed >= 50, Seed: uint64(seed)})
		require.NoError(t, err)
		r := 0.999999 * math.Sqrt(rat.Float(c.RadiusSquared))
		result, err := bracket.Solve(t.Context(), c.Points.Sparse(), nil, bracket.Options{Radius: new(big.Rat).SetFloat64(r)})
		require.NoError(t, err)
		require.Equal(t, c.Status, result.Status)
		require.Equal(t, bracket.Bracketing, result.Method)
		require.Equal(t, c.Spec.Outside, result.Adaptive)
		require.Less(t, float64(result.Iterations), 4*math.Pow(float64(m+1), 3)/(r*r))
	}
}
