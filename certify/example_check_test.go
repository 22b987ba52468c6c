package certify_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/certify/formats"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/rat"
)

func ExampleCheck() {
	text := "Maximize\n x + 0.5 y\nSubject To\n 3 x + y <= 5\n y <= 4\nEnd"
	model, err := formats.ReadModel(strings.NewReader(text), input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	x, _ := rat.FromFloats([]float64{0.3333333333, 4}) // your solver's point
	report, err := certify.Check(context.Background(), model, &lp.Solution{Claim: lp.Optimal, X: x}, certify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict, report.Certificate.Objective)
	// Output: certified 7/3
}
