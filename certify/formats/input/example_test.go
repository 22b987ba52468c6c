package input_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/exactlp/exactlp/certify/formats"
	"github.com/exactlp/exactlp/certify/formats/input"
)

func ExampleError() {
	file := strings.NewReader("Minimize\n x\nSubject To\n x >= 1e50\nEnd\n")
	_, err := formats.ReadModel(file, input.Options{Name: "tiny.lp", Limits: input.Limits{MaxExponent: 40}})
	if placed, ok := errors.AsType[*input.Error](err); ok {
		fmt.Println(placed.File, placed.Line)
	}
	// Output: tiny.lp 4
}
