package bracket

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A walker is von Neumann's iteration: a point of the hull that moves toward a
// target, and the convex weights that give it.
type walker struct {
	cloud *cloud
	at    []float64
	steps int
	// Column columns[i] has the weight shrink·raw[i], so a step changes one entry.
	columns []int
	raw     []float64
	slot    map[int]int // the inverse of columns
	shrink  float64
	trace   *Walk // nil if none is kept
}

// An ending is the reason why a walk stopped.
type ending int

const (
	tired   ending = iota // the steps ran out
	arrived               // within reach of the target
	blocked               // a hyperplane separates the target from all columns
)

// walk takes at most budget steps toward target, until it is nearer than reach.
// The first walk starts at the column that is nearest to the target.
//
// With v = at − target, a step picks the column u that minimises uᵀv and moves to
// the point nearest to the target on the segment from at to u.
func (w *walker) walk(ctx context.Context, target []float64, reach float64, budget int) ending {
	c := w.cloud
	u, v := make([]float64, c.dim), make([]float64, c.dim)
	heights := c.products(target)
	if w.at == nil {
		nearest := floats.MaxIdx(heights)
		w.at = c.expand(make([]float64, c.dim), nearest)
		w.slot = map[int]int{}
		w.reweigh(nearest, 1)
	}
	if w.trace != nil {
		w.trace.Target, w.trace.Reach = target, reach
	}
	scores := c.products(floats.SubTo(v, w.at, target)) // Uᵀv, kept up to date
	best := floats.MinIdx(scores)
	for taken := 0; ; taken++ {
		distance := math.Sqrt(floats.Dot(floats.SubTo(v, w.at, target), v))
		end, over := tired, taken >= budget || taken%16 == 0 && ctx.Err() != nil
		if distance < reach {
			end, over = arrived, true
		} else if scores[best] > floats.Dot(target, v) {
			end, over = blocked, true
		}
		w.trace.record(w.steps, w.at, distance, over)
		if over {
			return end
		}

		gram := c.gramColumn(best, c.expand(u, best))
		floats.Sub(u, w.at)
		share := min(-floats.Dot(v, u)/floats.Dot(u, u), 1)
		if !(share > 0) { // only rounding can bring this about
			return tired
		}
		floats.AddScaled(w.at, share, u)
		w.reweigh(best, share)
		w.steps++
		best = blend(scores, gram, heights, share)
	}
}

// blend sets scores to (1 − share)·scores + share·(gram − heights), and returns the
// index of the least.
func blend(scores, gram, heights []float64, share float64) int {
	gram, heights = gram[:len(scores)], heights[:len(scores)]
	best, least, keep := 0, math.Inf(1), 1-share
	for j, score := range scores {
		score = keep*score + share*(gram[j]-heights[j])
		scores[j] = score
		if score < least {
			best, least = j, score
		}
	}
	return best
}

// reweigh gives column j the share, and leaves the rest to the weights so far.
func (w *walker) reweigh(j int, share float64) {
	if w.shrink *= 1 - share; w.shrink < 1e-100 {
		floats.Scale(w.shrink, w.raw)
		w.shrink = 1
	}
	at, known := w.slot[j]
	if !known {
		at, w.slot[j] = len(w.columns), len(w.columns)
		w.columns, w.raw = append(w.columns, j), append(w.raw, 0)
	}
	w.raw[at] += share / w.shrink
}

func (w *walker) mixture(bits int) mixture {
	return w.cloud.mixture(w.columns, floats.ScaleTo(make([]float64, len(w.raw)), w.shrink, w.raw), bits)
}

// vertex returns vertex i of the regular simplex in dimension m whose center is the
// origin and whose vertices lie r·m/(m + 1) from it.
func vertex(m, i int, r float64) []float64 {
	v := make([]float64, m)
	for k := max(i, 1); k <= m; k++ {
		h := r * math.Sqrt(float64(m)/(float64(m+1)*float64(k)*float64(k+1)))
		if v[k-1] = -h; k == i {
			v[k-1] = float64(k) * h
		}
	}
	return v
}

// leastWeight solves the final system in floats and returns the least λ. That is
// positive if the walkers seem to surround the origin, and may be NaN if not.
func leastWeight(ctx context.Context, walkers []*walker) float64 {
	size := len(walkers)
	rows := make([][]float64, size) // with the right-hand side as a last column
	for k := range rows {
		rows[k] = make([]float64, size+1)
		for i := range rows[k] {
			if k == size-1 {
				rows[k][i] = 1
			} else if i < size {
				rows[k][i] = walkers[i].at[k]
			}
		}
	}
	for k := range rows {
		for i := k + 1; i < size; i++ {
			if math.Abs(rows[i][k]) > math.Abs(rows[k][k]) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		if rows[k][k] == 0 || ctx.Err() != nil {
			return math.NaN()
		}
		for _, row := range rows[k+1:] {
			floats.AddScaled(row[k:], -row[k]/rows[k][k], rows[k][k:])
		}
	}
	weights, least := make([]float64, size), 1.0
	for k := size - 1; k >= 0; k-- {
		weights[k] = (rows[k][size] - floats.Dot(rows[k][k+1:size], weights[k+1:])) / rows[k][k]
		least = min(least, weights[k])
	}
	return least
}
