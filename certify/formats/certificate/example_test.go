package certificate_test

import (
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/exactlp/exactlp/certify/formats/certificate"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/proof"
)

func Example() {
	model := &lp.Model{}
	x := model.AddColumn("x", big.NewRat(1, 1), nil, nil)
	model.AddRow("need", big.NewRat(1, 1), nil, lp.Term{Column: x, Value: big.NewRat(3, 1)})
	file := strings.NewReader(`{"format": "exactlp-certificate", "version": 1, "status": "optimal",
		"objective": "1/3", "x": {"x": "1/3"}, "y": {"need": "1/3"}}`)

	c, err := certificate.Read(file, model, input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Status, c.Objective, proof.Verify(model, c))
	// Output: optimal 1/3 <nil>
}
