package oracle

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/rat"
)

// A MatrixSpec asks for a matrix of a given rank.
type MatrixSpec struct {
	// Kind is Plain, which is the default, Scaled or Decimal. Scaled hides the rank
	// from a singular-value threshold; Decimal loses it when rounded to float64.
	Kind             Kind
	Rows, Cols, Rank int
	Seed             uint64
}

// A MatrixCase is a matrix of rank Spec.Rank, and a consistent right-hand side.
type MatrixCase struct {
	Spec MatrixSpec
	A    *rat.Dense
	B    []*big.Rat
}

// GenerateMatrix returns a matrix of exactly the rank that spec asks for.
//
// With its rows and columns in order it is [D; L]·[I R], where D is diagonally
// dominant, L and R are small, and the inner dimension is the rank. So the rank
// is no more than that, no less, and far from being lost.
func GenerateMatrix(spec MatrixSpec) (*MatrixCase, error) {
	spec.Kind = cmp.Or(spec.Kind, Plain)
	rows, cols, rank := spec.Rows, spec.Cols, spec.Rank
	switch {
	case spec.Kind != Plain && spec.Kind != Scaled && spec.Kind != Decimal:
		return nil, fmt.Errorf("oracle: a matrix is plain, scaled or decimal, not %q", spec.Kind)
	case min(rows, cols) < 1 || rows > input.DefaultMaxEntries/cols:
		return nil, fmt.Errorf("oracle: a matrix has 1 to %d entries, not %d×%d", input.DefaultMaxEntries, rows, cols)
	case rank < 0 || rank > min(rows, cols):
		return nil, fmt.Errorf("oracle: no %d×%d matrix has rank %d", rows, cols, rank)
	}
	random := newSource(spec.Seed, matrixStream)
	small := func(n int) []int64 {
		values := make([]int64, n)
		for k := range values {
			values[k] = random.between(-2, 2)
		}
		return values
	}
	right := make([][]int64, cols-rank)
	for j := range right {
		right[j] = small(rank)
	}
	ints, rowTo, columnTo := make([][]int64, rows), random.Perm(rows), random.Perm(cols)
	for i := range rows {
		row := small(rank)
		if i < rank {
			row[i] = (2*int64(rank) + random.between(0, 3)) * random.nonzero(1) // the rest adds up to 2(rank − 1) at most
		}
		for _, column := range right {
			row = append(row, inner(row[:rank], column))
		}
		ints[rowTo[i]] = permuted(row, columnTo)
	}

	a := rat.FromInts(ints)
	if spec.Kind != Plain {
		factor := map[Kind]func() *big.Rat{Scaled: random.powerOfTwo, Decimal: random.tenths}[spec.Kind]
		factors := make([]*big.Rat, rows+cols)
		for k := range factors {
			factors[k] = factor()
		}
		for k, value := range a.Data {
			value.Mul(value, factors[k/cols]).Mul(value, factors[rows+k%cols])
		}
	}
	x := rat.NewVector(rat.FromInts([][]int64{small(cols)}).Data)
	return &MatrixCase{Spec: spec, A: a, B: a.Sparse().MulVec(x).Rats()}, nil
}

func inner(a, b []int64) (sum int64) {
	for k := range a {
		sum += a[k] * b[k]
	}
	return sum
}
