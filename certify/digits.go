package certify

import (
	"math"
	"math/big"

	"github.com/ALTree/bigfloat"
)

// correctDigits returns ⌊−log₁₀(|err| / |size|)⌋, at least 0: how many leading
// digits an error of err leaves intact in a value of that size. A zero size
// counts as 1. err must not be 0.
func correctDigits(err, size *big.Rat) int {
	const precision = 64
	ratio := new(big.Float).SetPrec(precision).SetRat(err)
	if size.Sign() != 0 {
		ratio.Quo(ratio, new(big.Float).SetPrec(precision).SetRat(size))
	}
	log, _ := bigfloat.Log(ratio.Abs(ratio)).Float64()
	return max(int(math.Floor(-log/math.Ln10+1e-9)), 0)
}
