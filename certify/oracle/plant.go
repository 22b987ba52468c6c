package oracle

import (
	"slices"

	"github.com/exactlp/exactlp/certify/lp"
)

// A shape says which sides of a row or column are finite.
type shape uint8

const (
	nonnegative shape = iota // a lower side of 0
	above                    // only a lower side
	below                    // only an upper side
	ranged
	fixed
	free
)

func (s shape) hasLower() bool { return s != below && s != free }
func (s shape) hasUpper() bool { return s == below || s == ranged || s == fixed }

// allows reports whether a value of this shape can move for ever at this rate.
func (s shape) allows(rate int64) bool {
	return (rate >= 0 || !s.hasLower()) && (rate <= 0 || !s.hasUpper())
}

// A member is a row or column, with its part in the planted optimum.
type member struct {
	shape        shape
	lower, upper int64 // where the shape has them
	value        int64
	multiplier   int64 // positive on a tight lower side, negative on a tight upper one
	terms        []term
}

type term struct {
	column int
	value  int64
}

// A plan is a model in small integers, built around a point and its multipliers.
type plan struct {
	source
	kind          Kind
	rows, columns []member
	ray           []int64 // by column; nil unless the model is unbounded
	lead          int     // a column on which the ray is ±1
}

// newPlan plants a vertex: the first rows are tight, and as many columns are basic.
func newPlan(random source, kind Kind, status lp.Status, rows, cols int) *plan {
	p := &plan{source: random, kind: kind, rows: make([]member, rows), columns: make([]member, cols)}
	basic := min(rows, cols)
	basic = int(p.between(int64(basic+2)/3, int64(basic)))
	if status == lp.Infeasible {
		basic = min(basic, cols-1) // leave a bound for a contradiction to rest on
	}
	for j := range p.columns {
		p.plantColumn(&p.columns[j], j >= basic)
	}
	if status == lp.Unbounded {
		p.plantRay()
	}
	for i := range p.rows {
		p.plantRow(i, basic)
	}
	return p
}

func (p *plan) plantColumn(c *member, tight bool) {
	c.shape = pick(p.source, nonnegative, nonnegative, nonnegative, nonnegative, above, below, ranged, ranged)
	switch {
	case p.kind == Free && p.oneIn(2), !tight && p.oneIn(8):
		c.shape = free
	case tight && p.oneIn(10):
		c.shape = fixed
	}
	c.value = p.between(-9, 9)
	if p.kind == Degenerate && p.oneIn(2) {
		c.value = 0
	}
	p.plantSides(c, tight)
	if c.shape == nonnegative {
		c.value, c.lower = c.value-c.lower, 0
	}
}

// plantSides puts m's sides around its value, and gives a tight one a multiplier.
func (p *plan) plantSides(m *member, tight bool) {
	if m.shape == free {
		return
	}
	m.lower, m.upper = m.value-p.between(1, 9), m.value+p.between(1, 9)
	idle := p.kind == Degenerate && !p.oneIn(3) // tight, but with no multiplier
	if !tight && !idle {
		return
	}
	sign := int64(1)
	if !m.shape.hasLower() || m.shape.hasUpper() && p.oneIn(2) {
		sign = -1
	}
	if sign > 0 || m.shape == fixed {
		m.lower = m.value
	}
	if sign < 0 || m.shape == fixed {
		m.upper = m.value
	}
	if tight && (!idle || p.oneIn(2)) {
		m.multiplier = sign * p.between(1, 4)
	}
}

// plantRay picks a direction on a few columns, and opens the bounds in its way.
func (p *plan) plantRay() {
	p.ray = make([]int64, len(p.columns))
	for k := range p.between(1, 4) {
		j := p.IntN(len(p.columns))
		c, rate := &p.columns[j], p.between(1, 3)
		if p.ray[j] != 0 {
			continue
		}
		if k == 0 {
			p.lead, rate = j, 1
		}
		if c.shape == ranged || c.shape == fixed {
			c.shape = above
		}
		if c.shape == below || c.shape == free && p.oneIn(2) {
			rate = -rate
		}
		p.ray[j] = rate
	}
}

func (p *plan) plantRow(i, basic int) {
	r := &p.rows[i]
	switch shapes := []shape{fixed, below, above, ranged}; {
	case i < len(shapes) && (i > 0 || basic > 0):
		r.shape = shapes[i] // so that four rows show every type
	case i < basic:
		r.shape = pick(p.source, shapes...)
	default:
		r.shape = pick(p.source, below, below, above, above, ranged)
	}

	weight := int64(0) // of the row's entries in the basis, off its diagonal
	for range p.between(2, 7) {
		j, value := p.IntN(len(p.columns)), p.nonzero(9)
		if i < basic && j < basic {
			value = p.nonzero(3)
		}
		if (i < basic && j == i) || slices.ContainsFunc(r.terms, func(t term) bool { return t.column == j }) {
			continue
		}
		if r.terms = append(r.terms, term{j, value}); j < basic {
			weight += max(value, -value)
		}
	}
	if i < basic {
		r.terms = append(r.terms, term{i, (weight + p.between(1, 4)) * p.nonzero(1)})
	}
	if p.ray != nil {
		if rate := dot(r.terms, func(j int) int64 { return p.ray[j] }); !r.shape.allows(rate) {
			r.terms = combine(r.terms, []term{{p.lead, p.ray[p.lead]}}, -rate)
		}
	}
	r.value = dot(r.terms, func(j int) int64 { return p.columns[j].value })
	p.plantSides(r, i < basic || r.shape == fixed)
}

// costs returns Aᵀy + d, which makes the planted point optimal, changed on one
// column if the ray is to improve it.
func (p *plan) costs() []int64 {
	costs := make([]int64, len(p.columns))
	for j, c := range p.columns {
		costs[j] = c.multiplier
	}
	for _, r := range p.rows {
		for _, t := range r.terms {
			costs[t.column] += r.multiplier * t.value
		}
	}
	if p.ray != nil {
		slope := int64(0)
		for j, rate := range p.ray {
			slope += rate * costs[j]
		}
		costs[p.lead] -= slope * p.ray[p.lead] // the ray is now level
	}
	return costs
}

// cut returns a sum of a few tight sides: Σ terms ≥ least holds on the feasible set,
// with equality at the planted point. weights holds the rows' part of the sum.
func (p *plan) cut() (terms []term, least int64, weights []int64) {
	weights = make([]int64, len(p.rows))
	weigh := func(m *member) int64 { return min(max(m.multiplier, -1), 1) * p.between(1, 2) }
	for i := range min(len(p.rows), int(p.between(1, 4))) {
		weights[i] = weigh(&p.rows[i])
		terms = combine(terms, p.rows[i].terms, weights[i])
	}
	for k := range min(len(p.columns), int(p.between(1, 3))) {
		j := len(p.columns) - 1 - k
		terms = combine(terms, []term{{j, 1}}, weigh(&p.columns[j]))
	}
	return terms, dot(terms, func(j int) int64 { return p.columns[j].value }), weights
}

// implied returns a row that follows from the first n: a multiple of one, a sum
// with an equation, or an empty row.
func (p *plan) implied(n int) member {
	if n == 0 || p.oneIn(10) {
		return member{shape: pick(p.source, fixed, above, below)}
	}
	base := p.rows[pick(p.source, 0, p.IntN(n))]
	factor := p.nonzero(2)
	r := member{shape: base.shape, terms: combine(nil, base.terms, factor), lower: factor * base.lower, upper: factor * base.upper}
	if factor < 0 {
		r.lower, r.upper = r.upper, r.lower
		if r.shape == above || r.shape == below {
			r.shape = above + below - r.shape
		}
	}
	for range 3 {
		if other := p.rows[p.IntN(n)]; other.shape == fixed {
			factor = p.nonzero(2)
			r.terms = combine(r.terms, other.terms, factor)
			r.lower, r.upper = r.lower+factor*other.lower, r.upper+factor*other.upper
			break
		}
	}
	return r
}

func dot(terms []term, at func(column int) int64) (sum int64) {
	for _, t := range terms {
		sum += t.value * at(t.column)
	}
	return sum
}

// combine adds factor·more to terms in place, and drops what cancels.
func combine(terms, more []term, factor int64) []term {
	for _, t := range more {
		k := slices.IndexFunc(terms, func(old term) bool { return old.column == t.column })
		if k < 0 {
			k, terms = len(terms), append(terms, term{column: t.column})
		}
		terms[k].value += factor * t.value
	}
	return slices.DeleteFunc(terms, func(t term) bool { return t.value == 0 })
}
