package sublinear_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/exactlp/exactlp/certify/methods/sublinear"
	"github.com/exactlp/exactlp/rat"
)

func Example() {
	ctx := context.Background()
	a := rat.FromInts([][]int64{{2, 1, 1, -1, -1}, {1, 2, -1, 1, -1}}).Sparse()
	c := rat.FromInts([][]int64{{5, 4, 3, 2, 1}}).Data
	psi, err := sublinear.New(ctx, a, c, sublinear.Options{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := psi.Evaluate([]*big.Rat{big.NewRat(3, 1), big.NewRat(1, 1)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(b.Lower, b.Upper, b.Point())
	// Output: 23/3 10 [1/1 1/3 1/1 1/3 0/1]
}
