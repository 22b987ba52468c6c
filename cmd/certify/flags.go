package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/rat"
)

func (a *app) addCommonFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	flags.Var(durationFlag(&a.timeLimit), "time-limit", "stop as undecided after this long: seconds, or as in 500ms, 2m")
	flags.Var(countFlag(&a.threads, 0), "threads", "use at most this many threads (default all cores)")
	flags.IntVar(&a.reading.Limits.MaxExponent, "max-exponent", rat.DefaultMaxExponent, "limit on a decimal exponent")
	flags.IntVar(&a.reading.Limits.MaxDigits, "max-digits", rat.DefaultMaxDigits, "limit on the digits of one number")
	flags.Int64Var(&a.reading.Limits.MaxBytes, "max-bytes", input.DefaultMaxBytes, "limit on a file's size after decompression")
	flags.IntVar(&a.reading.Limits.MaxDepth, "max-depth", input.DefaultMaxDepth, "limit on the nesting of JSON and XML")
	flags.Int64Var(&a.reading.Limits.MaxEntries, "max-entries", input.DefaultMaxEntries, "limit on the entries of a dense input or result")
	listUnder(commonFlags, flags, "json", "time-limit", "threads")
	listUnder(limitFlags, flags, "max-exponent", "max-digits", "max-bytes", "max-depth", "max-entries")
}

// addNumbersFlag adds --numbers, which every later read obeys.
func (a *app) addNumbersFlag(cmd *cobra.Command) {
	addChoice(cmd, "numbers", "read decimals as written, or as the nearest double", []string{"exact", "float64"}, func(choice string) {
		a.reading.Numbers = rat.Exact
		if choice == rat.Float64.String() {
			a.reading.Numbers = rat.Float64
		}
	})
}

// A valueFlag is a flag that set parses.
type valueFlag struct {
	kind, text string
	set        func(string) error
}

func (f *valueFlag) Type() string   { return f.kind }
func (f *valueFlag) String() string { return f.text }
func (f *valueFlag) Set(text string) error {
	f.text = text
	return f.set(text)
}

// addChoice adds a flag that takes one of choices and passes it to set.
func addChoice(cmd *cobra.Command, name, usage string, choices []string, set func(string)) {
	const widest = 20 // a longer list would push every flag's help to the right
	kind := strings.Join(choices, "|")
	if len(kind) > widest {
		what, fallback, _ := strings.Cut(usage, " (default")
		if usage, kind = what+": "+strings.Join(choices, ", "), "word"; fallback != "" {
			usage += " (default" + fallback
		}
	}
	cmd.Flags().Var(&valueFlag{kind: kind, set: func(text string) error {
		if !slices.Contains(choices, text) {
			return fmt.Errorf("choose one of %s", strings.Join(choices, ", "))
		}
		set(text)
		return nil
	}}, name, usage)
	// This fails only for a flag that is missing or already has a completion.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// ratFlag is a flag that holds an exact number ≥ 0. With an empty initial text,
// *target stays nil until the flag is given.
func ratFlag(target **big.Rat, initial string) *valueFlag {
	if initial != "" {
		*target = rat.MustParse(initial)
	}
	return &valueFlag{kind: "number", text: initial, set: func(text string) (err error) {
		if *target, err = rat.Parse(text); err == nil && (*target).Sign() < 0 {
			return errors.New("it must not be negative")
		}
		return err
	}}
}

// countFlag is a flag that holds a whole number ≥ least. *target is its default.
func countFlag(target *int, least int) *valueFlag {
	return &valueFlag{kind: "int", text: strconv.Itoa(*target), set: func(text string) (err error) {
		if *target, err = strconv.Atoi(text); err != nil || *target < least {
			return fmt.Errorf("give a whole number of at least %d", least)
		}
		return nil
	}}
}

// durationFlag is a flag that holds seconds or a Go duration. *target is its default.
func durationFlag(target *time.Duration) *valueFlag {
	f := &valueFlag{kind: "time", set: func(text string) (err error) {
		if seconds, notPlain := strconv.ParseFloat(text, 64); notPlain == nil && seconds >= 0 {
			*target = time.Duration(math.Ceil(min(seconds, 1e9) * float64(time.Second)))
		} else if *target, err = time.ParseDuration(text); err != nil || *target < 0 {
			return errors.New("give seconds, or a time such as 500ms or 2m")
		}
		return nil
	}}
	if *target != 0 {
		f.text = target.String()
	}
	return f
}

// pathFlag is a flag that names a file. It refuses an empty name, which would pass
// for a flag that was not given, and the next flag taken for a name.
func pathFlag(target *string) *valueFlag {
	return &valueFlag{kind: "file", set: func(text string) error {
		if *target = text; text == "" || strings.HasPrefix(text, "--") {
			return errors.New("name a file")
		}
		return nil
	}}
}

// addPlotFlag adds --plot, which writes an SVG picture of subject.
func addPlotFlag(cmd *cobra.Command, target *string, subject string) {
	path := pathFlag(target)
	cmd.Flags().Var(&valueFlag{kind: path.kind, set: func(text string) error {
		if slices.Contains([]string{".png", ".pdf", ".jpg", ".jpeg"}, strings.ToLower(filepath.Ext(text))) {
			return errors.New("the picture is SVG, so name it .svg")
		}
		return path.set(text)
	}}, "plot", "draw "+subject+", as SVG")
}
