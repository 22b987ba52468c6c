package biproject_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/methods/biproject"
)

func Example() {
	ctx, one := context.Background(), big.NewRat(1, 1)
	model := &lp.Model{}
	x, y := model.AddColumn("x", nil, nil, big.NewRat(1, 4)), model.AddColumn("y", nil, nil, nil)
	model.AddRow("sum", one, one, lp.Term{Column: x, Value: one}, lp.Term{Column: y, Value: one})

	result, err := biproject.Solve(ctx, model, biproject.Options{Method: biproject.EAPM})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %d %.2f\n", result.Converged, result.Iterations, result.X)
	// Output: true 1 [0.05 0.95]
}
