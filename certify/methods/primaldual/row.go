package primaldual

import (
	"math/big"
	"slices"

	"github.com/exactlp/exactlp/rat"
)

// A row is a sparse vector over one positive denominator: u, v, or a row of the
// basis inverse.
type row struct {
	index []int // ascending
	num   []big.Int
	den   big.Int
	// value/den is the row's product with the right-hand side, which is integral:
	// a basic variable's value, or for v the shortfall. For u it means nothing.
	value big.Int
}

// newRow returns sign·v.
func newRow(v rat.Vector, sign int) *row {
	r := &row{}
	if r.den.SetInt64(1); v.Len() > 0 {
		r.den.Set(v.Den)
	}
	for i := range v.Num {
		if v.Num[i].Sign() != 0 {
			r.push(i).Mul(&v.Num[i], big.NewInt(int64(sign)))
		}
	}
	return r
}

// push appends an entry, reusing old storage, and returns its numerator to be set.
func (r *row) push(i int) *big.Int {
	r.index = append(r.index, i)
	r.num = slices.Grow(r.num, 1)[:len(r.index)]
	return &r.num[len(r.num)-1]
}

// vector returns sign·r with n entries.
func (r *row) vector(n, sign int) rat.Vector {
	v := rat.Zeros(n)
	v.Den.Set(&r.den)
	for k, i := range r.index {
		v.Num[i].Mul(&r.num[k], big.NewInt(int64(sign)))
	}
	return v
}

// A workspace holds the temporaries of operations on rows.
type workspace struct {
	spare            row
	a, b, g, t, rest big.Int
}

// dot sets result to the numerator of r's product with z's column.
func (w *workspace) dot(result *big.Int, r *row, z *variable) *big.Int {
	result.SetInt64(0)
	for _, e := range z.entries {
		if k, found := slices.BinarySearch(r.index, e.row); found {
			result.Add(result, w.t.Mul(&r.num[k], e.value))
		}
	}
	return result
}

// reducedCost sets d to the numerator of z's cost minus u's product with z's column.
func (w *workspace) reducedCost(d *big.Int, u *row, z *variable) *big.Int {
	w.dot(d, u, z)
	return d.Sub(w.t.Mul(z.cost, &u.den), d)
}

// eliminate subtracts the multiple of pivot from r that cancels one linear form,
// whose numerators are onRow for r and onPivot ≠ 0 for pivot.
func (w *workspace) eliminate(r, pivot *row, onRow, onPivot *big.Int) {
	// The result is (a·r + b·pivot) / (a·r.den), with a > 0.
	if w.g.GCD(nil, nil, onRow, onPivot); onPivot.Sign() < 0 {
		w.g.Neg(&w.g)
	}
	a, b := w.a.Quo(onPivot, &w.g), w.b.Quo(onRow, &w.g)
	b.Neg(b)

	sum := &w.spare
	sum.index, sum.num = sum.index[:0], sum.num[:0]
	for i, k := 0, 0; i < len(r.index) || k < len(pivot.index); {
		switch {
		case k == len(pivot.index) || i < len(r.index) && r.index[i] < pivot.index[k]:
			sum.push(r.index[i]).Mul(a, &r.num[i])
			i++
		case i == len(r.index) || pivot.index[k] < r.index[i]:
			sum.push(pivot.index[k]).Mul(b, &pivot.num[k])
			k++
		default:
			if w.t.Mul(a, &r.num[i]).Add(&w.t, w.rest.Mul(b, &pivot.num[k])).Sign() != 0 {
				sum.push(r.index[i]).Set(&w.t)
			}
			i, k = i+1, k+1
		}
	}
	r.index, sum.index = sum.index, r.index
	r.num, sum.num = sum.num, r.num
	r.value.Add(w.t.Mul(a, &r.value), w.rest.Mul(b, &pivot.value))

	r.den.Set(w.t.Mul(a, &r.den))
	w.reduce(r)
}

// reduce brings r to lowest terms. The first few entries usually settle the common
// divisor, so it divides as it goes, and corrects the entries behind it if the
// divisor shrinks.
func (w *workspace) reduce(r *row) {
	g := w.g.Set(&r.den)
	for k := 0; k < len(r.num) && g.BitLen() > 1; k++ {
		if w.t.QuoRem(&r.num[k], g, &w.rest); w.rest.Sign() != 0 {
			w.a.GCD(nil, nil, g, &w.rest)
			w.b.Quo(g, &w.a)
			for i := range k {
				r.num[i].Set(w.t.Mul(&r.num[i], &w.b))
			}
			w.t.Quo(&r.num[k], g.Set(&w.a))
		}
		r.num[k].Set(&w.t)
	}
	r.den.Quo(&r.den, g)
	r.value.Quo(&r.value, g)
}
