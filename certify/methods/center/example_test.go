package center_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/exactlp/exactlp/certify/methods/center"
	"github.com/exactlp/exactlp/rat"
)

func Example() {
	a := rat.FromInts([][]int64{{1, 1, 1}}).Sparse()
	b := rat.NewVector([]*big.Rat{big.NewRat(1, 1)})
	r, err := center.Find(context.Background(), a, b, center.Options{Digits: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.X, rat.Decimal(r.Radius, 10))
	// Output: interior [1/3 1/3 1/3] 0.4082482904
}
