package main

import (
	"errors"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify/formats"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/rat"
)

// addModelFlags adds the flags that settle how a model file is read. --numbers is
// not among them, because a certificate brings its own.
func (a *app) addModelFlags(cmd *cobra.Command) {
	d := &a.reading.Dialect
	addRule(cmd, &d.Sense, "sense", "override the model's direction", input.SenseMin, input.SenseMax)
	addRule(cmd, &d.Constant, "constant", "sign of an MPS right-hand side on the objective (default minus)",
		input.ConstantMinus, input.ConstantPlus, input.ConstantIgnore)
	addRule(cmd, &d.NegativeUpper, "negative-upper", "lower bound under a lone negative upper bound (default free in MPS, zero in LP)",
		input.NegativeUpperFree, input.NegativeUpperZero)
	addRule(cmd, &d.MarkerBounds, "marker-bounds", "upper bound of an MPS integer column that states none (default binary)",
		input.MarkerBinary, input.MarkerCapped, input.MarkerUnbounded)
	addRule(cmd, &d.Repeats, "repeats", "what counts of a model's value that is given twice",
		input.RepeatsFirst, input.RepeatsLast, input.RepeatsSum)
	addRule(cmd, &d.Sets, "sets", "which MPS sets of sides and bounds count (default first)", input.SetsFirst, input.SetsAll)
	cmd.Flags().Var(&valueFlag{kind: "number|never", set: func(text string) (err error) {
		if text == "never" {
			d.Infinity = new(big.Rat)
		} else if d.Infinity, err = rat.Parse(text); err != nil || d.Infinity.Sign() <= 0 {
			return errors.New("give a positive number, or never")
		}
		return nil
	}}, "infinity", "magnitude from which a bound or side is infinite (default 1e20)")
	listUnder(modelFlags, cmd.Flags(), "sense", "constant", "negative-upper", "marker-bounds", "repeats", "sets", "infinity")
}

func addRule[T ~string](cmd *cobra.Command, target *T, name, usage string, rules ...T) {
	choices := make([]string, len(rules))
	for i, rule := range rules {
		choices[i] = string(rule)
	}
	addChoice(cmd, name, usage, choices, func(choice string) { *target = T(choice) })
}

func (a *app) readModel(path string) (*lp.Model, error) {
	return readFile(a, path, formats.ReadModel)
}

// A modelFile is a model with the other readings that solvers give its file.
type modelFile struct {
	model    *lp.Model
	readings []formats.Reading
}

// parseModelFile is the parser of a modelFile, for readFile. It keeps no state.
func parseModelFile(r io.Reader, options input.Options) (modelFile, error) {
	model, readings, err := formats.ReadModelReadings(r, options)
	return modelFile{model, readings}, err
}
