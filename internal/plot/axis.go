package plot

import (
	"math"
	"strconv"
	"strings"
)

// A Scale says how an axis places and labels values.
type Scale int

// The scales.
const (
	Linear Scale = iota
	// Count is linear, with ticks on whole numbers only.
	Count
	// Log places positive values by their logarithm.
	Log
	// Exponent looks like Log, but takes each value as its base-10 logarithm, so it
	// reaches beyond the range of float64. See Log10.
	Exponent
)

// An Axis describes one direction of a Figure.
type Axis struct {
	Label string
	Scale Scale
	// Min and Max fix the range if Min < Max. Otherwise it fits the marks.
	Min, Max float64
}

// position returns v's place along the axis, or NaN if it has none.
func (a Axis) position(v float64) float64 {
	const farthest = math.MaxFloat64 / 1024 // leaves room for spans and margins
	if a.Scale == Log {
		v = math.Log10(v)
	}
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return max(-farthest, min(v, farthest))
}

// A span is an interval of positions. It is empty while lo > hi.
type span struct{ lo, hi float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) include(p float64) {
	if !math.IsNaN(p) {
		s.lo, s.hi = min(s.lo, p), max(s.hi, p)
	}
}

func (s span) length() float64 { return s.hi - s.lo }

// stretched returns the span of the given length with the same middle.
func (s span) stretched(length float64) span {
	middle := (s.lo + s.hi) / 2
	return span{middle - length/2, middle + length/2}
}

// window returns the span that the axis shows for marks that cover data. It is
// long enough for floats to tell its ticks apart.
func (a Axis) window(data span) span {
	s := span{a.position(a.Min), a.position(a.Max)}
	switch {
	case s.lo < s.hi:
	case data.lo > data.hi:
		s = span{0, 1}
	case a.Scale != Linear:
		s = data.stretched(max(1.08*data.length(), 1.2))
	case data.length() > 0:
		s = data.stretched(1.08 * data.length())
	case data.lo == 0:
		s = span{-1, 1}
	default:
		s = data.stretched(math.Abs(data.lo))
	}
	if least := max(1e-12*max(-s.lo, s.hi), 1e-300); s.length() < least {
		return s.stretched(least)
	}
	return s
}

type tick struct {
	position float64
	label    string
}

// ticks returns a few round positions within s.
func (a Axis) ticks(s span) []tick {
	const most = 8
	rough := s.length() / most
	if a.Scale != Linear {
		rough = max(rough, 1)
	}
	step := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range [...]float64{1, 2, 5, 10} {
		if step*factor >= rough || factor == 10 {
			step *= factor
			break
		}
	}
	var ticks []tick
	const slack = 1e-9 // keeps a tick that rounding puts just past an end
	for k := math.Ceil(s.lo/step - slack); k <= s.hi/step+slack && len(ticks) <= most; k++ {
		ticks = append(ticks, tick{k * step, a.tickLabel(k*step, step)})
	}
	return ticks
}

func (a Axis) tickLabel(position, step float64) string {
	label := "0"
	if size := math.Abs(position); size > 0 {
		// Enough digits to tell neighbours apart, and whole numbers in full up to a million.
		digits := int(math.Log10(size/step)) + 3
		if size >= 1 && size < 1e6 {
			digits = max(digits, 6)
		}
		label = strconv.FormatFloat(position, 'g', min(digits, 15), 64)
	}
	if a.Scale == Log || a.Scale == Exponent {
		if position == 0 {
			return "1"
		}
		return "1e" + label
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(label)
}
