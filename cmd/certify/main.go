// Command certify turns a floating-point answer into an exact proof or a
// refutation. Run "certify help" for its commands.
package main

import (
	"context"
	"os"
)

func main() {
	tuneCollector()
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
