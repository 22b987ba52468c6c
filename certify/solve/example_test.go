package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/solve"
	"github.com/exactlp/exactlp/rat"
)

func Example() {
	n := rat.MustParse
	m := &lp.Model{Sense: lp.Maximize}
	x := m.AddColumn("x", n("1"), n("0"), nil) // cost, lower and upper bound; nil is infinite
	y := m.AddColumn("y", n("0.5"), n("0"), n("4"))
	m.AddRow("cap", nil, n("5"), lp.Term{Column: x, Value: n("3")}, lp.Term{Column: y, Value: n("1")})
	result, err := solve.Solve(context.Background(), m, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.X)
	// Output: optimal 7/3 [1/3 4]
}
