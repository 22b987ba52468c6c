package lp_test

import (
	"fmt"
	"math/big"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/rat"
)

func ExampleModel() {
	n := rat.MustParse
	m := &lp.Model{Constant: n("10")}
	x := m.AddColumn("x", n("0.1"), n("0"), nil)
	m.AddRow("need", n("1"), nil, lp.Term{Column: x, Value: n("2")}, lp.Term{Column: x, Value: n("1")})
	point := rat.NewVector([]*big.Rat{n("1/3")})
	fmt.Println(m.Validate(), m.Matrix().MulVec(point), m.ObjectiveAt(point))
	// Output: <nil> [1] 301/30
}
