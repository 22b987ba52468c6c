package oracle_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/oracle"
)

func hasRangedRow(m *lp.Model) bool {
	return slices.ContainsFunc(m.Rows, func(r lp.Row) bool { return r.Lower != nil && r.Upper != nil && r.Lower.Cmp(r.Upper) < 0 })
}

func ExampleShrink() {
	c, _ := oracle.Generate(oracle.Spec{Rows: 30, Cols: 50, Seed: 1})
	small, _ := oracle.Shrink(context.Background(), c.Model, hasRangedRow)
	fmt.Println(len(small.Rows), "row and", len(small.Columns), "column")
	// Output: 1 row and 1 column
}

func TestShrinkLeavesItsInputAndOffersOnlySoundModels(t *testing.T) {
	for seed := range uint64(45) {
		spec := oracle.Spec{Seed: seed, Rows: 7, Kind: oracle.Kinds()[seed%9]}
		c := generate(t, spec)
		small, err := oracle.Shrink(t.Context(), c.Model, func(m *lp.Model) bool {
			require.NoError(t, m.Validate())
			for _, r := range m.Rows {
				require.True(t, r.Lower == nil || r.Upper == nil || r.Lower.Cmp(r.Upper) <= 0)
				require.True(t, r.Lower != nil || r.Upper != nil)
			}
			for _, column := range m.Columns {
				require.True(t, column.Lower == nil || column.Upper == nil || column.Lower.Cmp(column.Upper) <= 0)
			}
			return len(m.Columns) >= 2 && len(m.Rows) >= 3
		})
		require.NoError(t, err)
		require.Equal(t, generate(t, spec).Model, c.Model)
		require.Len(t, small.Columns, 2)
		require.Len(t, small.Rows, 3)
		for _, r := range numbers(small) {
			require.True(t, r == nil || r.Sign() == 0, "%v is left", r)
		}
	}
}

func TestShrinkStopsWithTheSmallestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	c := generate(t, oracle.Spec{})
	small, err := oracle.Shrink(ctx, c.Model, func(*lp.Model) bool { cancel(); return true })
	require.ErrorIs(t, err, context.Canceled)
	require.Len(t, small.Rows, 1)
	require.Len(t, small.Columns, len(c.Model.Columns))
}
