package certify

import (
	"errors"
	"math/big"
)

// tolerance returns the tolerance that an option asks for: nil means 1e-6.
func tolerance(option *big.Rat) (*big.Rat, error) {
	if option == nil {
		return big.NewRat(1, 1_000_000), nil
	}
	if option.Sign() < 0 {
		return nil, errors.New("certify: the tolerance is negative")
	}
	return option, nil
}
