package oracle

import (
	"cmp"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/certify/proof"
	"github.com/exactlp/exactlp/rat"
)

// A HullSpec asks for a bracketing problem: is the origin in the convex hull of
// some points?
type HullSpec struct {
	// Kind is Plain, which is the default, or Barely.
	Kind Kind
	// Outside puts the origin outside the hull.
	Outside bool
	// Points must be at least twice Dimension.
	Dimension, Points int
	Seed              uint64
}

// A HullCase is a bracketing problem with its answer.
type HullCase struct {
	Spec HullSpec
	// Points holds one point in each column, none longer than 1.
	Points *rat.Dense
	// Status is Feasible, with convex weights X that combine the points to the
	// origin, or Infeasible, with a Separator a that has aᵀPⱼ > 0 for every point.
	Status       lp.Status
	X, Separator rat.Vector
	// RadiusSquared is the square of the distance from the origin to the hull's
	// boundary. If the origin is inside, that is the largest ball's radius.
	RadiusSquared *big.Rat
}

// GenerateHull returns points whose hull has a known distance from the origin.
//
// The hull holds the cross-polytope with the vertices ±size·eᵢ, and shares its
// facet Σpᵢ = size. The origin goes on the line through that facet's center, so
// that no other boundary point is nearer. A reflection then hides the axes.
func GenerateHull(spec HullSpec) (*HullCase, error) {
	spec.Kind = cmp.Or(spec.Kind, Plain)
	m, n := spec.Dimension, spec.Points
	switch {
	case spec.Kind != Plain && spec.Kind != Barely:
		return nil, fmt.Errorf("oracle: a hull is plain or barely, not %q", spec.Kind)
	case m < 1 || n/2 < m || n > input.DefaultMaxEntries/m:
		return nil, fmt.Errorf("oracle: a hull needs a dimension, twice as many points and at most %d entries, not %d×%d", input.DefaultMaxEntries, m, n)
	}
	random := newSource(spec.Seed, bracketStream)

	// The facet's center is unit·(1, …, 1), and the origin is (unit − gap)·(1, …, 1).
	unit, gap := int64(8), random.between(1, 8)
	if spec.Kind == Barely {
		unit, gap = 1<<random.between(10, 24), 1
	}
	if spec.Outside {
		gap = -gap
	}
	size := unit * int64(m)
	points := make([][]int64, n)
	for j := range points {
		p := make([]int64, m)
		if points[j] = p; j < 2*m {
			p[j/2] = size * int64(1-2*(j%2))
			continue
		}
		reach, sum := size>>(bits.Len(uint(m))/2), int64(0) // about size/√m
		for i := range p {
			p[i] = random.between(-reach, reach)
			sum += p[i]
		}
		if sum > size {
			for i := range p {
				p[i] = -p[i]
			}
		}
	}

	mirror := newMirror(random, m)
	longest := new(big.Int)
	for _, p := range points {
		for i := range p {
			p[i] -= unit - gap
		}
		mirror.reflect(p)
		if length := squaredLength(p); length.Cmp(longest) > 0 {
			longest = length
		}
	}
	shrink := twoTo(-(longest.BitLen() + 1) / 2)
	order := random.Perm(n)
	c := &HullCase{Spec: spec, Points: rat.FromInts(permuted(points, order)).Transpose()}
	for _, value := range c.Points.Data {
		value.Mul(value, shrink)
	}
	side := times(big.NewRat(gap*inner(mirror, mirror), 1), shrink) // the radius is √m times this
	c.RadiusSquared = times(times(side, side), big.NewRat(int64(m), 1))

	var err error
	if spec.Outside {
		normal := slices.Repeat([]int64{-1}, m)
		mirror.reflect(normal)
		c.Status, c.Separator = lp.Infeasible, rat.NewVector(rat.FromInts([][]int64{normal}).Data)
		err = proof.OutsideHull(c.Points.Sparse(), rat.Vector{}, c.Separator)
	} else {
		weights := make([]*big.Rat, n)
		for i := range m {
			weights[order[2*i]], weights[order[2*i+1]] = big.NewRat(2*unit-gap, 2*size), big.NewRat(gap, 2*size)
		}
		c.Status, c.X = lp.Feasible, rat.NewVector(weights)
		err = proof.InHull(c.Points.Sparse(), rat.Vector{}, c.X)
	}
	if err != nil {
		return nil, fmt.Errorf("oracle: internal error: the answer planted for %+v is wrong: %w", spec, err)
	}
	return c, nil
}

// A mirror w is the map p ↦ (wᵀw)p − 2(wᵀp)w, which keeps integers whole and
// multiplies every length by wᵀw.
type mirror []int64

func newMirror(random source, dimension int) mirror {
	w := make(mirror, dimension)
	for i := range w {
		w[i] = random.nonzero(2)
	}
	return w
}

func (w mirror) reflect(p []int64) {
	scale, along := inner(w, w), 2*inner(w, p)
	for i := range p {
		p[i] = scale*p[i] - along*w[i]
	}
}

func squaredLength(p []int64) *big.Int {
	var sum, t big.Int
	for _, value := range p {
		sum.Add(&sum, t.Mul(t.SetInt64(value), &t))
	}
	return &sum
}
