package exactproj_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/exactlp/exactlp/exactproj"
	"github.com/exactlp/exactlp/rat"
)

func Example() {
	ctx := context.Background()
	a := rat.FromInts([][]int64{{-1, 1, 1, 0}, {1, 1, 0, 1}})
	b := rat.NewVector([]*big.Rat{big.NewRat(-5, 1), big.NewRat(6, 1)})
	r, err := exactproj.Solve(ctx, a, b, exactproj.Options{Projector: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Rank, r.X, r.P.Row(0))
	// Output: 2 [11/3 1/3 -5/3 2] [1/3 0 1/3 -1/3]
}

func ExampleFactor() {
	ctx := context.Background()
	f, err := exactproj.Factor(ctx, rat.FromInts([][]int64{{1, 1}}).Sparse())
	if err != nil {
		log.Fatal(err)
	}
	point := rat.NewVector([]*big.Rat{big.NewRat(4, 1), big.NewRat(1, 1)})
	nearest, err := f.Project(ctx, point, rat.NewVector([]*big.Rat{big.NewRat(2, 1)}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(nearest.X)
	// Output: [5/2 -1/2]
}

func ExampleIncremental() {
	s := exactproj.NewIncremental(2)
	for _, row := range [][]int64{{1, 1, 2}, {2, 2, 4}, {3, 3, 7}, {1, 0, 5}} {
		equation := rat.FromInts([][]int64{row}).Data
		fmt.Println(s.Add(equation[:2], equation[2]), s.Rank(), s.X())
	}
	// Output:
	// independent 1 [1/1 1/1]
	// redundant 1 [1/1 1/1]
	// inconsistent 1 [1/1 1/1]
	// independent 2 [5/1 -3/1]
}
