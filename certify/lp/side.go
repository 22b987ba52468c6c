package lp

import "math/big"

// A Side is one limit in a Model: a row's side or a column's bound.
type Side struct {
	Row   bool // Index is a row's, else a column's
	Index int
	Upper bool // else lower
}

// Name returns the name of the side's row or column in m.
func (s Side) Name(m *Model) string {
	if s.Row {
		return m.Rows[s.Index].Name
	}
	return m.Columns[s.Index].Name
}

// Value returns the side's value in m, or nil if it is infinite.
func (s Side) Value(m *Model) *big.Rat {
	switch {
	case s.Row && s.Upper:
		return m.Rows[s.Index].Upper
	case s.Row:
		return m.Rows[s.Index].Lower
	case s.Upper:
		return m.Columns[s.Index].Upper
	}
	return m.Columns[s.Index].Lower
}
