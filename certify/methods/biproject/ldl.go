package biproject

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const mostEntries = 100_000_000

var errTooFull = errors.New("biproject: the factors of AAᵀ would have more than 100 million entries")

// factors holds LDLᵀ of a symmetric matrix whose rows and columns were reordered.
type factors struct {
	order   []int32 // the original index at each position
	columns []lowerColumn
	pivots  []float64
	work    []float64
}

// A lowerColumn is a column of L below the diagonal, in ascending rows. From entry
// run on they are consecutive, as is usual in the last rows, and need no index.
type lowerColumn struct {
	sparse
	run int
}

// addFrom adds factor times the entries from start on to x.
func (c *lowerColumn) addFrom(start int, x []float64, factor float64) {
	run := max(start, c.run)
	(&sparse{c.index[start:run], c.value[start:run]}).addTo(x, factor)
	if tail := c.value[run:]; len(tail) > 0 {
		floats.AddScaled(x[c.index[run]:][:len(tail)], factor, tail)
	}
}

func (c *lowerColumn) dot(x []float64) float64 {
	sum := (&sparse{c.index[:c.run], c.value}).dot(x)
	if tail := c.value[c.run:]; len(tail) > 0 {
		sum += floats.Dot(x[c.index[c.run]:][:len(tail)], tail)
	}
	return sum
}

func newLowerColumn(rows []int32) lowerColumn {
	const shortestRun = 8
	slices.Sort(rows)
	run := len(rows) - 1
	for run > 0 && rows[run-1] == rows[run]-1 {
		run--
	}
	if len(rows)-run < shortestRun {
		run = len(rows)
	}
	return lowerColumn{sparse{rows, make([]float64, len(rows))}, run}
}

// factor factors a matrix whose first definite rows and columns are positive
// semidefinite with a diagonal of at most 1, and whose Schur complement of those
// is negative definite.
//
// A pivot that is lost in rounding is raised. The factors are then those of a
// nearby matrix, which refinement makes up for.
func factor(ctx context.Context, matrix []sparse, definite int) (*factors, error) {
	n := len(matrix)
	order, patterns, err := minimumDegree(ctx, matrix, definite)
	if err != nil {
		return nil, err
	}
	f := &factors{order: order, columns: make([]lowerColumn, n), pivots: make([]float64, n), work: make([]float64, n)}
	position := make([]int32, n)
	for k, i := range order {
		position[i] = int32(k)
	}
	leastPivot := 1e-15
	if definite < n {
		leastPivot = 1e-9 // without its border the matrix may be singular indeed
	}

	// waiting[k] lists the finished columns whose first unused entry, next, is in row k.
	waiting, next := make([][]int32, n), make([]int, n)
	wait := func(j int32) {
		if rows := f.columns[j].index; next[j] < len(rows) {
			waiting[rows[next[j]]] = append(waiting[rows[next[j]]], j)
		}
	}
	for k, original := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for at, i := range matrix[original].index {
			if int(position[i]) >= k {
				f.work[position[i]] = matrix[original].value[at]
			}
		}
		for _, j := range waiting[k] {
			earlier := &f.columns[j]
			earlier.addFrom(next[j], f.work, -earlier.value[next[j]]*f.pivots[j])
			next[j]++
			wait(j)
		}
		if f.pivots[k] = max(f.work[k], leastPivot); k >= definite {
			f.pivots[k] = min(f.work[k], -1)
		}
		rows := patterns[original]
		for at, i := range rows {
			rows[at] = position[i]
		}
		f.columns[k], waiting[k] = newLowerColumn(rows), nil
		for at, i := range rows {
			f.columns[k].value[at], f.work[i] = f.work[i]/f.pivots[k], 0
		}
		wait(int32(k))
	}
	return f, nil
}

// solve replaces b by the solution of the matrix's system.
func (f *factors) solve(b []float64) {
	x := f.work
	for k, i := range f.order {
		x[k] = b[i]
	}
	for k := range f.columns {
		if x[k] != 0 {
			f.columns[k].addFrom(0, x, -x[k])
		}
	}
	for k := len(x) - 1; k >= 0; k-- {
		x[k] = x[k]/f.pivots[k] - f.columns[k].dot(x)
		b[f.order[k]] = x[k]
	}
}
