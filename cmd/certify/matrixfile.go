package main

import (
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/formats/matrix"
	"github.com/exactlp/exactlp/rat"
)

// addMatrixFlags adds --numbers and the flags that settle how delimited text is
// read. They hold for every matrix and vector of the command.
func (a *app) addMatrixFlags(cmd *cobra.Command) {
	a.addNumbersFlag(cmd)
	table := &a.reading.Table
	addChoice(cmd, "delimiter", "what separates the cells of a table (default detected)", []string{"comma", "semicolon", "tab", "bar", "blank"}, func(choice string) {
		table.Delimiter = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "bar": '|', "blank": ' '}[choice]
	})
	addChoice(cmd, "decimal", "the decimal mark in a table (default detected)", []string{"point", "comma"}, func(choice string) {
		table.Decimal = map[string]byte{"point": '.', "comma": ','}[choice]
	})
	addPresence(cmd, "header", "whether a table's first row names the columns (default detected)", &table.Header)
	addPresence(cmd, "index", "whether a table's first column names the rows (default detected)", &table.Index)
	addChoice(cmd, "empty", "what an empty cell inside a table is (default error)", []string{"error", "zero"}, func(choice string) {
		table.EmptyIsZero = choice == "zero"
	})
	cmd.Flags().Var(countFlag(&table.SkipLines, 0), "skip-lines", "pass over this many lines above a table")
	listUnder(tableFlags, cmd.Flags(), "delimiter", "decimal", "header", "index", "empty", "skip-lines")
}

func addPresence(cmd *cobra.Command, name, usage string, target *input.Presence) {
	addChoice(cmd, name, usage, []string{"yes", "no"}, func(choice string) {
		*target = map[string]input.Presence{"yes": input.Present, "no": input.Absent}[choice]
	})
}

func (a *app) readMatrix(path string) (*rat.Dense, error) { return readFile(a, path, matrix.Read) }

func (a *app) readSparse(path string) (*rat.Sparse, error) {
	return readFile(a, path, matrix.ReadSparse)
}

func (a *app) readVector(path string) ([]*big.Rat, error) {
	return readFile(a, path, matrix.ReadVector)
}

// readRows calls visit with each row of length entries; from a pipe, as it arrives.
func (a *app) readRows(path string, length int, visit func([]*big.Rat) error) error {
	_, err := readFile(a, path, func(r io.Reader, options input.Options) (struct{}, error) {
		return struct{}{}, matrix.ReadRows(r, length, options, visit)
	})
	return err
}
