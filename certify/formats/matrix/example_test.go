package matrix_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/formats/matrix"
)

func Example() {
	file := strings.NewReader("wood;labour\n1,5;3\n7;1/3\n")
	a, err := matrix.Read(file, input.Options{Warn: func(message string) { fmt.Println(message) }})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Row(0), a.Row(1))
	// Output:
	// line 1: skipped the header "wood;labour"
	// [3/2 3/1] [7/1 1/3]
}
