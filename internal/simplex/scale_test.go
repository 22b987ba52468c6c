package simplex

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/rat"
)

func TestScalingUndoesWildUnits(t *testing.T) {
	const size = 60
	rng := rand.New(rand.NewPCG(2, 2))
	unit := func() *big.Rat { return rat.MustParse(fmt.Sprintf("1e%d", rng.IntN(61)-30)) }
	m, units := &lp.Model{}, make([]*big.Rat, size)
	for j := range units {
		units[j] = unit()
		m.AddColumn("", nil, nil, nil)
	}
	for range size {
		var terms []lp.Term
		own := unit()
		for _, j := range rng.Perm(size)[:4] {
			terms = append(terms, lp.Term{Column: j, Value: new(big.Rat).Mul(own, units[j])})
		}
		m.AddRow("", nil, nil, terms...)
	}
	for _, value := range newProblem(m, false).columns.Value {
		require.InDelta(t, 0, math.Log10(math.Abs(value)), 6)
	}
}
