package rat_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/rat"
)

func TestDenseSolveAndRankMatchElimination(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		n := rng.IntN(9)
		a, b := awkwardSystem(rng, n, []int{n, n, rng.IntN(9)}[seed%3])
		wantRank, want := eliminate(a, b)
		rank, err := a.Rank(t.Context())
		require.NoError(t, err)
		require.Equal(t, wantRank, rank, "seed %d", seed)

		switch x, err := a.Solve(t.Context(), rat.NewVector(b)); {
		case a.Cols != n:
			require.ErrorContains(t, err, "square")
		case rank < n:
			require.ErrorIs(t, err, rat.ErrSingular, "seed %d", seed)
		default:
			require.NoError(t, err)
			require.True(t, x.Equal(rat.NewVector(want)), "seed %d", seed)
			require.Zero(t, x.Den.Cmp(rat.NewVector(want).Den), "seed %d: not the least denominator", seed)
		}
	}
}

func BenchmarkDenseSolve(b *testing.B) {
	for _, n := range []int{10, 100, 500} {
		rng, rows := rand.New(rand.NewPCG(1, 3)), make([][]int64, n+1)
		for i := range rows {
			for range n {
				rows[i] = append(rows[i], rng.Int64N(201)-100)
			}
		}
		a, rhs := rat.FromInts(rows[:n]), rat.NewVector(rat.FromInts(rows[n:]).Data)
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				_, err := a.Solve(b.Context(), rhs)
				require.NoError(b, err)
			}
		})
	}
}
