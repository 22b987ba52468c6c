package solution_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/formats/solution"
	"github.com/exactlp/exactlp/certify/lp"
)

func Example() {
	model := &lp.Model{Columns: []lp.Column{{Name: "chairs"}, {Name: "tables"}}}
	file := strings.NewReader("solution status: optimal solution found\nobjective value: 120\ntables 2.5 (obj:48)\n")
	s, err := solution.Read(file, model, input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Format, s.Claim, s.X)
	// Output: SCIP optimal [0/1 5/2]
}
