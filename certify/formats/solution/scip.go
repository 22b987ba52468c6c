package solution

import (
	"strings"

	"github.com/exactlp/exactlp/certify/lp"
)

func isSCIP(f *file) bool {
	return f.starts("solution status:", "objective value:", "no solution available")
}

func readSCIP(f *file) error {
	if status, ok := f.after("solution status:"); ok {
		if err := f.claim(f.Line, status); err != nil {
			return err
		}
		f.next()
	}
	if f.starts("no solution available") || f.Text == "" && !f.claimsPoint() {
		return nil
	}
	line := f.Line
	objective, err := f.take("objective value:")
	if err != nil {
		return err
	}
	if err := f.objective(line, objective); err != nil {
		return err
	}
	return f.nonzeros()
}

// nonzeros reads the rest of the file as names and values, each perhaps followed
// by its cost as "(obj:1)".
func (f *file) nonzeros() error {
	var items []item
	for f.skipComments(); f.Text != ""; f.skipComments() {
		if front, last := cutLast(f.Text); front != "" && hasPhrase(last, "(obj:") && strings.HasSuffix(last, ")") {
			f.Text = front
		}
		it, err := f.pair()
		if err != nil {
			return err
		}
		items = append(items, it)
		f.next()
	}
	return f.point(items, meansZero)
}

func isMIPLIB(f *file) bool {
	f.skipComments()
	return f.starts("=obj=", "=infeas=")
}

// readMIPLIB reads a value and a point; the value does not claim to be optimal.
func readMIPLIB(f *file) error {
	f.skipComments()
	if objective, ok := f.after("=obj="); !ok {
		f.Claim = lp.Infeasible
	} else if err := f.objective(f.Line, objective); err != nil {
		return err
	}
	f.next()
	return f.nonzeros()
}
