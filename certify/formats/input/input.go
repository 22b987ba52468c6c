// Package input holds what all readers share: their Options and their Error.
package input

import (
	"fmt"

	"github.com/exactlp/exactlp/rat"
)

// The limits of an Options that sets none.
const (
	DefaultMaxBytes   = 2 << 30
	DefaultMaxDepth   = 100
	DefaultMaxEntries = 100_000_000
)

// Options steer a reader. The zero value reads decimals exactly, under the
// default limits, and drops warnings.
type Options struct {
	// Name is the file's name in errors and warnings.
	Name    string
	Numbers rat.Numbers
	Limits  Limits
	Dialect Dialect
	Table   Table
	// Warn receives each remark about something that was skipped or assumed.
	Warn func(message string)
	// Offer receives each other way in which solvers read a model file.
	Offer func(Alternative)
}

// Limits bound what a file may ask for. A zero field means its default.
type Limits struct {
	MaxExponent int   // magnitude of a decimal exponent
	MaxDigits   int   // digits of one number
	MaxBytes    int64 // size after decompression
	MaxDepth    int   // nesting of JSON and XML
	MaxEntries  int64 // entries of a dense input or result
}

// An Error is a fault in a file.
type Error struct {
	File string
	Line int // from 1; 0 if the fault has no line
	Err  error
}

// Error returns "file:line: cause".
func (e *Error) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
	case e.File != "":
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return e.Err.Error()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
