// Command gonum-simplex lets certify audit gonum's lp.Simplex. It reads a model on
// standard input and prints the answer as JSON:
//
//	go build ./examples/gonum-simplex
//	certify audit --kind plain -- ./gonum-simplex
package main

import (
	"encoding/json"
	"errors"
	"log"
	"os"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/exactlp/exactlp/certify/formats"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/oracle/oracletest"
)

func main() {
	log.SetFlags(0)
	model, err := formats.ReadModel(os.Stdin, input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c, a, b := lp.Convert(oracletest.NewProblem(model).General())
	_, x, err := lp.Simplex(c, a, b, 1e-9, nil)

	var answer struct {
		Status string    `json:"status"`
		X      []float64 `json:"x,omitempty"`
	}
	switch n := len(model.Columns); {
	case err == nil: // Convert splits each column into a positive and a negative part
		answer.Status, answer.X = "optimal", floats.SubTo(x[:n], x[:n], x[n:2*n])
	case errors.Is(err, lp.ErrInfeasible):
		answer.Status = "infeasible"
	case errors.Is(err, lp.ErrUnbounded):
		answer.Status = "unbounded"
	default:
		log.Fatal(err)
	}
	if err := json.NewEncoder(os.Stdout).Encode(answer); err != nil {
		log.Fatal(err)
	}
}
