package biproject

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A projector projects onto {x : Ax = b}, for rows of length 1, through one
// factorisation of AAᵀ.
//
// A long column would fill AAᵀ. So with A = [S L], the long columns L border it:
// [SSᵀ L; Lᵀ −I] has AAᵀ as its Schur complement.
type projector struct {
	rows    []sparse
	sides   []float64
	factors *factors
	// rounds is the number of solves that a projection takes: all but the first refine.
	rounds   int
	residual []float64
}

func newProjector(ctx context.Context, rows []sparse, sides []float64, variables int) (*projector, error) {
	m := len(rows)
	columns := make([]sparse, variables)
	for i, row := range rows {
		for at, j := range row.index {
			columns[j].add(i, row.value[at])
		}
	}
	matrix, err := borderedNormal(ctx, rows, columns)
	if err != nil {
		return nil, err
	}
	p := &projector{rows: rows, sides: sides, residual: make([]float64, len(matrix))}
	if p.factors, err = factor(ctx, matrix, m); err != nil {
		return nil, err
	}
	p.calibrate(variables)
	return p, nil
}

// longColumns returns the columns that are better kept out of AAᵀ.
func longColumns(columns []sparse, m int) []int {
	const fewRows = 500 // up to which a full AAᵀ is cheap
	var long []int
	for j, column := range columns {
		if n := float64(len(column.index)); m > fewRows && n*n > 16*float64(m) {
			long = append(long, j)
		}
	}
	if len(long) > m/4 {
		return nil
	}
	return long
}

// borderedNormal returns the columns of [SSᵀ L; Lᵀ −I]. It consumes columns.
func borderedNormal(ctx context.Context, rows, columns []sparse) ([]sparse, error) {
	m := len(rows)
	matrix := make([]sparse, m)
	for _, j := range longColumns(columns, m) {
		border := columns[j]
		for at, i := range border.index {
			matrix[i].add(len(matrix), border.value[at])
		}
		border.add(len(matrix), -1)
		matrix, columns[j] = append(matrix, border), sparse{}
	}
	slot := make([]int, m) // one more than the place of each row in the column under way
	entries := 0
	for i, row := range rows {
		column := &matrix[i]
		add := func(k int32, v float64) {
			if slot[k] == 0 {
				column.add(int(k), 0)
				slot[k] = len(column.index)
			}
			column.value[slot[k]-1] += v
		}
		borders := len(column.index)
		add(int32(i), 0)
		for at, j := range row.index {
			for other, k := range columns[j].index {
				add(k, row.value[at]*columns[j].value[other])
			}
		}
		for _, k := range column.index[borders:] {
			slot[k] = 0
		}
		if entries += len(column.index); entries > mostEntries {
			return nil, errTooFull
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return matrix, nil
}

// calibrate chooses the rounds by how fast they converge on a vector with no pattern.
func (p *projector) calibrate(variables int) {
	const mostRounds, accuracy = 6, 1e-11
	v, step := make([]float64, variables), make([]float64, variables)
	for j := range v {
		v[j] = math.Sin(float64(j+1) * float64(j+1))
	}
	size, last := floats.Norm(v, 2), math.Inf(1)
	needed := 0
	for p.rounds = 1; needed < mostRounds; needed++ {
		p.stepToKernel(step, v)
		floats.Add(v, step)
		change := floats.Norm(step, 2)
		if change <= accuracy*size || change > last/2 {
			break
		}
		last = change
	}
	p.rounds = max(needed, 1)
}

// stepToSolutions sets step to the shortest vector with A(x + step) = b.
func (p *projector) stepToSolutions(step, x []float64) { p.stepTo(step, x, 1) }

// stepToKernel sets step to the shortest vector with A(x + step) = 0.
func (p *projector) stepToKernel(step, x []float64) { p.stepTo(step, x, 0) }

// stepTo sets step to Aᵀ(AAᵀ)⁻¹(share·b − Ax).
func (p *projector) stepTo(step, x []float64, share float64) {
	clear(step)
	for round := range p.rounds {
		clear(p.residual[len(p.rows):])
		for i := range p.rows {
			row := &p.rows[i]
			if p.residual[i] = share*p.sides[i] - row.dot(x); round > 0 {
				p.residual[i] -= row.dot(step)
			}
		}
		p.factors.solve(p.residual)
		for i := range p.rows {
			p.rows[i].addTo(step, p.residual[i])
		}
	}
}
