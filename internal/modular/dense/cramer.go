package dense

import (
	"context"
	"math/big"
)

// A Quotient is the matrix U·K⁻¹·V, where K is square and known to be regular.
type Quotient struct {
	U, K, V *Matrix // a nil U is the identity
	// Symmetric promises that the result is, which saves half the work. Its
	// mirrored entries are then left out: see Eval.
	Symmetric bool
	// Bits, if positive, promises that det K and the entries of det K·U·K⁻¹·V are
	// below 2^Bits in magnitude. It replaces Hadamard's bound.
	Bits int
	// Progress, if set, is told how many primes are done.
	Progress func(done, total int)
}

// Eval returns the entries by rows, over their least common denominator. A
// symmetric result gives only those on and above the diagonal.
//
// By Cramer's rule det K·U·K⁻¹·V is whole. It is computed modulo primes whose
// product exceeds twice its bound, which determines it. A prime that divides
// det K shows by a missing pivot, and is replaced.
func (q Quotient) Eval(ctx context.Context) (nums []big.Int, den *big.Int, err error) {
	n, cols := q.K.Rows, q.V.Cols
	rows, count := q.size()
	k, v := pack(q.K), pack(q.V)
	var u *packed
	if q.U != nil {
		u = pack(q.U)
	}
	images, err := collect(ctx, count+1, q.bound(), func() imager {
		const band = 4 * tileRows
		system, solved := newWords(n, n+cols), newWords(n, cols)
		left, product := newWords(band, n), newWords(band, cols)
		return func(f *field, out []uint64) bool {
			k.residues(ctx, f, system, 0)
			v.residues(ctx, f, system.slice(0, n, n, n+cols), 0)
			e, err := f.eliminate(ctx, system, n, false)
			if err != nil || len(e.rows) < n {
				return false
			}
			e.solution(solved)
			f.scale(solved, f.p-e.det)
			for top := 0; top < rows && ctx.Err() == nil; top += band {
				height, from := min(band, rows-top), q.firstColumn(top)
				result := solved.slice(top, top+height, 0, cols)
				if u != nil {
					result = product
					clear(product.data)
					factor := left.slice(0, height, 0, n)
					u.residues(ctx, f, factor, top)
					f.mulAdd(ctx, product.slice(0, height, from, cols), factor, solved.slice(0, n, from, cols))
				}
				for i := range height {
					out = out[copy(out, result.row(i)[q.firstColumn(top+i):]):]
				}
			}
			out[0] = e.det
			return true
		}
	}, q.Progress)
	if err != nil {
		return nil, nil, err
	}
	values, err := images.primitive(ctx)
	if err != nil {
		return nil, nil, err
	}
	return values[:count], &values[count], nil
}

// Bytes estimates the memory that Eval needs: each entry is held as residues, and
// then as an integer.
func (q Quotient) Bytes() float64 {
	const header = 32
	_, count := q.size()
	return float64(count) * (header + float64(q.bound())*(8.0/primeBits+1.0/8))
}

// size returns the result's rows, and how many entries Eval returns.
func (q Quotient) size() (rows, count int) {
	if rows = q.K.Rows; q.U != nil {
		rows = q.U.Rows
	}
	if q.Symmetric {
		return rows, rows * (rows + 1) / 2
	}
	return rows, rows * q.V.Cols
}

func (q Quotient) firstColumn(row int) int {
	if q.Symmetric {
		return row
	}
	return 0
}

// bound uses that det K and the entries of adj K are minors of K.
func (q Quotient) bound() int {
	if q.Bits > 0 {
		return q.Bits
	}
	bits := q.K.MinorBits(q.K.Rows) + sumBits(q.V.Data, q.K.Rows)
	if q.U != nil {
		bits += sumBits(q.U.Data, q.K.Rows)
	}
	return bits
}

// sumBits bounds the length of a sum of terms entries of values.
func sumBits(values []big.Int, terms int) int {
	return longest(values) + big.NewInt(int64(terms)).BitLen()
}
