package bracket

import "slices"

// A Trace records the last attempt in floats, for a picture. In its coordinates b
// is the origin and every column has length 1.
type Trace struct {
	// Columns are listed only if the walks took place in a plane.
	Columns [][]float64
	// Walks holds one walk for each target, or else the one walk toward b itself.
	Walks []*Walk
	// Reshaped says that a linear map was applied to make a thin hull round.
	Reshaped bool
}

// A Walk is the course of von Neumann's iteration.
type Walk struct {
	// Target is the last one, and Reach the radius of the ball around it.
	Target []float64
	Reach  float64
	// Steps lists every step at first, and later ever fewer.
	Steps []Step
}

// A Step is the state of a Walk after some iterations.
type Step struct {
	Iteration int
	Distance  float64   // to the target of that time
	At        []float64 // nil unless the walk is in a plane
}

func (w *Walk) record(iteration int, at []float64, distance float64, last bool) {
	if w == nil {
		return
	}
	if n := len(w.Steps); n > 0 && !last && iteration < w.Steps[n-1].Iteration+iteration/64 {
		return
	}
	step := Step{Iteration: iteration, Distance: distance}
	if len(at) == 2 {
		step.At = slices.Clone(at)
	}
	w.Steps = append(w.Steps, step)
}

// restart makes t the trace of walkers, which have yet to move.
func (t *Trace) restart(c *cloud, walkers []*walker) {
	if t == nil {
		return
	}
	*t = Trace{Reshaped: c.mix != nil}
	for _, w := range walkers {
		w.trace = &Walk{}
		t.Walks = append(t.Walks, w.trace)
	}
	if c.dim == 2 {
		for j := range c.columns {
			t.Columns = append(t.Columns, c.expand(make([]float64, 2), j))
		}
	}
}
