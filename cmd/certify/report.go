package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/rat"
)

// printf writes to standard output. Text from a user's file or command line must
// pass through printable first. A write error surfaces when the run ends.
func (a *app) printf(format string, args ...any) {
	a.bar.clear()
	_, _ = fmt.Fprintf(a.stdout, format, args...)
}

// printJSON writes value as one line of JSON, whole even if the run is stopped.
func (a *app) printJSON(value any) error {
	a.bar.clear()
	a.busy.Lock()
	defer a.busy.Unlock()
	return encodeJSON(a.stdout, value)
}

func encodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// warn tells the user on standard error, and keeps the message for JSON reports.
func (a *app) warn(message string) {
	a.bar.clear()
	a.warnings = append(a.warnings, message)
	_, _ = fmt.Fprintf(a.stderr, "warning: %s\n", printable(message))
}

// verdictWord returns v's name, coloured if standard output is a terminal.
func (a *app) verdictWord(v certify.Verdict) string {
	if !a.colour {
		return v.String()
	}
	colour := map[int]string{exitHolds: "32", exitRefuted: "31", exitUndecided: "33"}[exitCode(v)]
	return "\x1b[1;" + colour + "m" + v.String() + "\x1b[0m"
}

// printable escapes whatever a terminal would act on instead of showing it.
func printable(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			out.WriteString(text[:size])
		} else {
			out.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
	return out.String()
}

// exactText shows an exact value to a person: "4", "-11/3 ≈ -3.66666666666667",
// or the decimal alone with the fraction's size where that is long.
func exactText(r *big.Rat) string {
	const longest, digits = 48, 15
	text := r.RatString()
	decimal := rat.Decimal(r, digits)
	switch finite, _ := rat.ExactDecimal(r); {
	case len(text) > longest:
		num, den, _ := strings.Cut(strings.TrimPrefix(text, "-"), "/")
		if den == "" {
			return fmt.Sprintf("≈ %s (an integer of %d digits)", decimal, len(num))
		}
		return fmt.Sprintf("≈ %s (a fraction of %d over %d digits)", decimal, len(num), len(den))
	case r.IsInt():
		return text
	case finite == decimal:
		return text + " = " + decimal
	}
	return text + " ≈ " + decimal
}

// equalsText is exactText with the sign that joins it to a name.
func equalsText(r *big.Rat) string {
	text := exactText(r)
	if strings.HasPrefix(text, "≈") {
		return " " + text
	}
	return " = " + text
}

// amount shows the size of an error or a gap to a person.
func amount(r *big.Rat) string { return rat.Decimal(r, 3) }

// atLeast is amount for a value that must not be understated.
func atLeast(r *big.Rat) string {
	text := amount(r)
	if shown, err := rat.Parse(text); err == nil && shown.Cmp(r) < 0 {
		// One unit in the third digit is at least a thousandth of the value.
		for step := new(big.Rat).Quo(r, big.NewRat(1000, 1)); amount(r) == text; {
			r = new(big.Rat).Add(r, step)
		}
	}
	return amount(r)
}

// measure is a value meant for reading, as a JSON number of any magnitude.
func measure(r *big.Rat) json.Number { return json.Number(rat.Decimal(r, 17)) }

// count returns "1 row" or "2 rows".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}
