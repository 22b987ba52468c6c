package modular

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/exactlp/exactlp/internal/bigx"
	"github.com/exactlp/exactlp/internal/parallel"
)

// guardBits is the part of the modulus that a reconstruction leaves unused, so
// that a premature one almost always fails before it costs an exact check.
const guardBits = 20

// A probe is the expansion of one fixed random combination of the entries. When
// it turns into a fraction the lifting has gone far enough, and its denominator
// is the entries' common one but for a few small factors.
type probe struct {
	digits []uint64
	carry  wide
}

func (p *probe) extend(digits []uint64, base uint64) {
	sum, state := p.carry, uint64(0)
	for _, d := range digits {
		state = state*6364136223846793005 + 1442695040888963407
		sum = sum.addMul(int64(state>>48)+1, d)
	}
	quo, rem := bits.Div64(sum.hi, sum.lo, base) // sum < n·2¹⁶·base, so the quotient fits
	p.digits, p.carry = append(p.digits, rem), wide{lo: quo}
}

// A denominator turns expansions into numerators over value.
type denominator struct {
	value   *big.Int
	digits  []uint64
	numBits int      // longer numerators are taken for fractions
	length  int      // how many digits determine a numerator
	modulus *big.Int // p^length
}

func (x *expansion) newDenominator(value *big.Int, numBits int) *denominator {
	length := min(len(x.digits), (numBits+2*guardBits)/(primeBits-1)+1)
	if x.misled {
		length = len(x.digits)
	}
	return &denominator{value, split(nil, value, x.field.p), numBits, length, bigx.Pow(x.field.p, length)}
}

// reconstruct guesses the solution from the digits so far.
func (x *expansion) reconstruct(ctx context.Context) (Vector, bool) {
	radix := NewRadix(x.field.p, len(x.digits))
	modulus := bigx.Pow(x.field.p, len(x.digits))
	room := modulus.BitLen() - guardBits
	num, den, ok := bigx.Reconstruct(radix.Join(new(big.Int), x.probe.digits), modulus, room/2, room/2)
	if !ok {
		return Vector{}, false
	}

	// The probe's weights make it longer than the entries, unless these cancel.
	d := x.newDenominator(den, num.BitLen()+8)
	nums := intsLike(len(x.carry), d.modulus)
	pending := make([]int, len(nums))
	for j := range pending {
		pending[j] = j
	}
	var settled []int
	for {
		if x.numerators(ctx, nums, pending, d, radix) != nil {
			return Vector{}, false
		}
		long := pending[:0]
		for _, j := range pending {
			if nums[j].BitLen() > d.numBits {
				long = append(long, j)
			} else {
				settled = append(settled, j)
			}
		}
		if pending = long; len(pending) == 0 {
			return Vector{Num: nums, Den: d.value}, true
		}

		// This entry needs a factor that the probe lost, or a looser bound.
		residue := radix.Join(new(big.Int), x.entry(nil, pending[0], len(x.digits)))
		residue.Mod(residue.Mul(residue, d.value), modulus)
		spare := (room - d.numBits) / 2
		num, factor, ok := bigx.Reconstruct(residue, modulus, d.numBits+spare, spare)
		if !ok {
			return Vector{}, false
		}
		for _, j := range settled {
			nums[j].Mul(&nums[j], factor)
		}
		d = x.newDenominator(new(big.Int).Mul(d.value, factor), max(d.numBits+factor.BitLen(), num.BitLen()))
	}
}

// numerators sets nums[j] to the least residue of d·xⱼ, for the listed j.
func (x *expansion) numerators(ctx context.Context, nums []big.Int, list []int, d *denominator, radix *Radix) error {
	const workPerChunk = 200_000
	p := x.field.p
	return parallel.Chunks(ctx, len(list), workPerChunk/(d.length*d.length+50)+8, func(lo, hi int) {
		entry, product := make([]uint64, d.length), make([]uint64, d.length)
		for _, j := range list[lo:hi] {
			if entry = x.entry(entry[:0], j, d.length); isZero(entry) {
				nums[j].SetInt64(0)
				continue
			}
			if mulDigits(product, d.digits, entry, p); product[d.length-1] <= p/2 {
				radix.Join(&nums[j], product)
				continue
			}
			for t, digit := range product {
				product[t] = p - 1 - digit
			}
			nums[j].Not(radix.Join(&nums[j], product)) // −1 − (modulus − 1 − residue)
		}
	})
}

// entry appends the first digits of xⱼ to dst.
func (x *expansion) entry(dst []uint64, j, length int) []uint64 {
	for _, digits := range x.digits[:length] {
		dst = append(dst, digits[j])
	}
	return dst
}

func isZero(digits []uint64) bool {
	for _, d := range digits {
		if d != 0 {
			return false
		}
	}
	return true
}

// intsLike returns n zeros with room for values a little longer than like.
func intsLike(n int, like *big.Int) []big.Int { return bigx.Ints(n, len(like.Bits())+3) }
