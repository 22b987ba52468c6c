package exactproj_test

import (
	"math/big"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/formats"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/exactproj"
	"github.com/exactlp/exactlp/internal/corpus"
	"github.com/exactlp/exactlp/rat"
)

// Real constraint matrices are sparse, badly scaled and short of full rank.
func TestProjectionOntoNetlibRows(t *testing.T) {
	for _, name := range []string{"brandy", "degen2", "ship12l", "sierra", "fit2p"} {
		t.Run(name, func(t *testing.T) {
			file, err := os.Open(corpus.Path(t, "models", name+".mps.gz"))
			require.NoError(t, err)
			defer func() { _ = file.Close() }()
			model, err := formats.ReadModel(file, input.Options{})
			require.NoError(t, err)
			a := model.Matrix()
			f, err := exactproj.Factor(t.Context(), a)
			require.NoError(t, err)
			rank, err := a.Rank(t.Context())
			require.NoError(t, err)
			require.Equal(t, rank, f.Rank())

			planted := rat.Zeros(len(a.Columns))
			for j := range planted.Num {
				planted.Num[j].SetInt64(int64(j % 7))
			}
			b := a.MulVec(planted)
			nearest, err := f.Project(t.Context(), rat.Vector{}, b)
			require.NoError(t, err)
			require.True(t, nearest.Consistent && a.MulVec(nearest.X).Equal(b))

			// The least-norm solution is orthogonal to its difference from any other.
			var square, product, term big.Int
			for j := range planted.Num {
				square.Add(&square, term.Mul(&nearest.X.Num[j], &nearest.X.Num[j]))
				product.Add(&product, term.Mul(&nearest.X.Num[j], &planted.Num[j]))
			}
			require.Zero(t, square.Cmp(product.Mul(&product, nearest.X.Den)))
		})
	}
}
