package biproject

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An iteration holds the vectors of one run.
type iteration struct {
	Options
	form      *standardForm
	equations *projector
	// toA and toB lead from the current point to its two projections.
	toA, toB           []float64
	direction, scratch []float64
}

func newIteration(form *standardForm, equations *projector, options Options) *iteration {
	vector := func() []float64 { return make([]float64, len(form.lower)) }
	return &iteration{options, form, equations, vector(), vector(), vector(), vector()}
}

func (it *iteration) successive() bool { return it.Method == Successive || it.Method == EAPM }

func squared(v []float64) float64 { return floats.Dot(v, v) }

// run iterates from best, and leaves there the point with the least error.
func (it *iteration) run(ctx context.Context, best []float64, result *Result) error {
	const refresh = 64 // iterations after which a successive method returns to Ax = b
	x := slices.Clone(best)
	for k := 0; ; k++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		var distance float64
		if it.successive() {
			// x stays on Ax = b but for rounding, which is undone now and then, and
			// before the error is believed.
			it.form.toBounds(it.toB, x)
			if distance = math.Sqrt(squared(it.toB)); k%refresh == 0 || distance <= it.Error {
				it.equations.stepToSolutions(it.toA, x)
				floats.Add(x, it.toA)
				distance = it.measure(x)
			}
		} else {
			distance = it.measure(x)
		}

		result.Iterations = k
		if distance < result.Error {
			result.Error = distance
			copy(best, x)
		}
		if it.Observe != nil {
			it.Observe(k, distance)
		}
		if it.Progress != nil && k%refresh == 0 {
			it.Progress("projecting", k, it.MaxIterations)
		}
		switch {
		case distance <= it.Error:
			result.Converged = true
		case math.IsNaN(distance) || math.IsInf(distance, 1):
			result.Reason = "the iteration left the range of float64"
		case k == it.MaxIterations:
			result.Reason = fmt.Sprintf("the limit of %d iterations was reached", k)
		case !it.step(x):
			result.Reason = "the iteration came to rest between the two sets, as it does on an infeasible model"
		default:
			continue
		}
		return nil
	}
}

// measure sets toA and toB for x, and returns its error.
func (it *iteration) measure(x []float64) float64 {
	it.equations.stepToSolutions(it.toA, x)
	it.form.toBounds(it.toB, x)
	return math.Sqrt(max(squared(it.toA), squared(it.toB)))
}

// step moves x, and reports whether there was a direction to move in.
func (it *iteration) step(x []float64) bool {
	d, gap := it.direction, squared(it.toB)
	if it.successive() {
		// On Ax = b this is pA(pB(x)) − x. That form would multiply any drift from
		// Ax = b by 1 − α at each step, and α is often far above 2.
		it.equations.stepToKernel(d, it.toB)
		floats.Add(d, it.toB)
	} else {
		floats.Scale(0.5, floats.AddTo(d, it.toA, it.toB))
		gap = (gap + squared(it.toA)) / 2
	}
	length := squared(d)
	if length <= 1e-28*gap { // d is rounding error
		return false
	}
	alpha := 1.0
	switch {
	case it.Method == EAPM || it.Method == EPPM:
		alpha = it.Rho * gap / length
	case it.OptimalAlpha && it.successive():
		alpha = it.form.bestStep(x, d, 0, 0)
	case it.OptimalAlpha:
		// At x + αd, the step to Ax = b is toA + α·change.
		change := it.scratch
		it.equations.stepToKernel(change, d)
		alpha = it.form.bestStep(x, d, floats.Dot(it.toA, change), squared(change))
	}
	floats.AddScaled(x, alpha, d)
	return true
}

// bestStep returns the α > 0 that minimises ‖pB(x + αd) − (x + αd)‖² + 2α·linear +
// α²·quadratic. Half its derivative is piecewise linear and increasing, so Newton's
// method finds the zero, with bisection as a safeguard.
func (f *standardForm) bestStep(x, d []float64, linear, quadratic float64) float64 {
	alpha, lo, hi := 0.0, 0.0, math.Inf(1)
	var first float64
	for round := range 60 {
		slope, curvature := linear+alpha*quadratic, quadratic
		for j, dj := range d {
			v := x[j] + alpha*dj
			if excess := v - f.clamp(j, v); excess != 0 {
				slope, curvature = slope+excess*dj, curvature+dj*dj
			}
		}
		if round == 0 {
			first = -slope
		}
		if math.Abs(slope) <= 1e-10*first || first <= 0 {
			break
		}
		if slope < 0 {
			lo = alpha
		} else {
			hi = alpha
		}
		if alpha -= slope / curvature; !(alpha > lo && alpha < hi) {
			alpha = min((lo+hi)/2, 2*lo+1)
		}
	}
	return alpha
}
