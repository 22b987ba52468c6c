package bracket_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/exactlp/exactlp/certify/methods/bracket"
	"github.com/exactlp/exactlp/rat"
)

func Example() {
	ctx := context.Background()
	triangle := rat.FromInts([][]int64{{0, 4, 0}, {0, 0, 4}}).Sparse()
	b := []*big.Rat{big.NewRat(1, 1), big.NewRat(4, 3)}
	result, err := bracket.Solve(ctx, triangle, b, bracket.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Method, result.X)
	// Output: feasible bracketing [5/12 1/4 1/3]
}
