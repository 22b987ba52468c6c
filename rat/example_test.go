package rat_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/exactlp/exactlp/rat"
)

func ExampleParse() {
	tenth, _ := rat.Parse("0.1")
	double, _ := rat.FromFloat(0.1)
	fmt.Println(tenth, rat.Decimal(double, 20))
	// Output: 1/10 0.10000000000000000555
}

func ExampleSparse_Solve() {
	a := rat.FromInts([][]int64{{3, 1}, {1, 2}}).Sparse()
	b := rat.NewVector([]*big.Rat{rat.MustParse("1"), rat.MustParse("0.5")})
	x, err := a.Solve(context.Background(), b)
	fmt.Println(x, err)
	// Output: [3/10 1/10] <nil>
}
