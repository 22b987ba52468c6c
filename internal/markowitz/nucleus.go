package markowitz

import (
	"context"
	"math"
	"slices"
)

const (
	// threshold is the least weight of a pivot, relative to its column's heaviest.
	threshold = 0.1
	// candidates is how many lines the search looks at once it has some pivot.
	candidates = 4
	// denseShare is the share of nonzeros from which a dense array is faster.
	denseShare = 0.4
)

// A nucleus is the active submatrix: values by column, and the pattern by row.
type nucleus[T Element] struct {
	colIndex [][]int32
	colValue [][]T
	rowIndex [][]int32
	colMax   []float64 // weight of the heaviest entry; negative if not yet known
	rows     buckets
	cols     buckets
	entries  int

	multiplier []T     // the pivot column, scattered
	seen       []int32 // seen[i] == stamp: the column being updated has row i
	stamp      int32
	indexSlab  []int32
	valueSlab  []T
	dense      []T
}

// buckets keeps lines in one doubly linked list for each count of entries.
type buckets struct {
	first, next, prev []int32 // offset by one, so that 0 ends a list
	size              int
}

func (b *buckets) reset(lines, longest int) {
	b.first, b.next, b.prev, b.size = Zeroed(b.first, longest+1), Zeroed(b.next, lines+1), Zeroed(b.prev, lines+1), 0
}

// add files a line under its count. Empty lines are not filed.
func (b *buckets) add(line int32, count int) {
	if count > 0 {
		line++
		b.next[line], b.prev[line], b.prev[b.first[count]], b.first[count] = b.first[count], 0, line, line
		b.size++
	}
}

func (b *buckets) remove(line int32, count int) {
	if count == 0 {
		return
	}
	next, prev := b.next[line+1], b.prev[line+1]
	if b.prev[next] = prev; prev == 0 {
		b.first[count] = next
	} else {
		b.next[prev] = next
	}
	b.size--
}

func (f *LU[T]) eliminateNucleus(ctx context.Context, columns *Lists[T]) error {
	n := &f.nucleus
	f.loadNucleus(columns)
	for step := 0; n.entries > 0; step++ {
		if step%32 == 31 && ctx.Err() != nil {
			return ctx.Err()
		}
		if n.cols.first[1] == 0 && n.rows.first[1] == 0 && float64(n.entries) >= denseShare*float64(n.rows.size)*float64(n.cols.size) {
			return f.eliminateDense(ctx)
		}
		row, col := f.search()
		if col < 0 {
			break
		}
		f.eliminate(row, col)
	}
	return nil
}

func (f *LU[T]) loadNucleus(columns *Lists[T]) {
	n := &f.nucleus
	rows, cols := len(f.rowCount), len(f.colCount)
	n.colIndex, n.colValue, n.rowIndex = Zeroed(n.colIndex, cols), Zeroed(n.colValue, cols), Zeroed(n.rowIndex, rows)
	n.colMax, n.multiplier, n.seen = Zeroed(n.colMax, cols), Zeroed(n.multiplier, rows), Zeroed(n.seen, rows)
	n.rows.reset(rows, max(rows, cols))
	n.cols.reset(cols, max(rows, cols))
	n.entries, n.stamp, n.indexSlab, n.valueSlab = 0, 0, n.indexSlab[:0], n.valueSlab[:0]
	for i, count := range f.rowCount {
		if count > 0 {
			n.rowIndex[i] = regrow(&n.indexSlab, nil, int(count))
			n.rows.add(int32(i), int(count))
		}
	}
	for j, count := range f.colCount {
		if count <= 0 {
			continue
		}
		kept, values := regrow(&n.indexSlab, nil, int(count)), regrow(&n.valueSlab, nil, int(count))
		index, value := columns.At(j)
		for e, i := range index {
			if f.rowCount[i] != done {
				kept, values = append(kept, i), append(values, value[e])
				n.rowIndex[i] = append(n.rowIndex[i], int32(j))
			}
		}
		n.colIndex[j], n.colValue[j], n.colMax[j] = kept, values, -1
		n.cols.add(int32(j), len(kept))
		n.entries += len(kept)
	}
}

// regrow copies list to a piece of slab with room for need entries and more.
func regrow[T any](slab *[]T, list []T, need int) []T {
	room := 2*need + 2
	if len(*slab)+room > cap(*slab) {
		*slab = make([]T, 0, 2*cap(*slab)+room+512)
	}
	at := len(*slab)
	*slab = (*slab)[:at+room]
	return append((*slab)[at:at:at+room], list...)
}

// search returns a usable pivot with a small (r − 1)(c − 1), or −1, −1.
func (f *LU[T]) search() (row, col int32) {
	n := &f.nucleus
	row, col = -1, -1
	best, looked := math.MaxInt, 0
	for count := 1; count < len(n.cols.first); count++ {
		for j := n.cols.first[count] - 1; j >= 0; j = n.cols.next[j+1] - 1 {
			for e, i := range n.colIndex[j] {
				if cost := (count - 1) * (len(n.rowIndex[i]) - 1); cost < best && f.usable(j, e) {
					row, col, best = i, j, cost
				}
			}
			if looked++; col >= 0 && (looked >= candidates || best <= (count-1)*(count-1)) {
				return row, col
			}
		}
		for i := n.rows.first[count] - 1; i >= 0; i = n.rows.next[i+1] - 1 {
			for _, j := range n.rowIndex[i] {
				if cost := (count - 1) * (len(n.colIndex[j]) - 1); cost < best && f.usable(j, slices.Index(n.colIndex[j], i)) {
					row, col, best = i, j, cost
				}
			}
			if looked++; col >= 0 && (looked >= candidates || best <= count*(count-1)) {
				return row, col
			}
		}
	}
	return row, col
}

// usable reports whether entry e of column j is heavy enough to pivot on.
func (f *LU[T]) usable(j int32, e int) bool {
	n := &f.nucleus
	weight := f.field.Weight(n.colValue[j][e])
	if weight == 0 {
		return false
	}
	if n.colMax[j] < 0 {
		n.colMax[j] = f.field.Weight(n.colValue[j][f.field.Heaviest(n.colValue[j])])
	}
	return weight >= threshold*n.colMax[j]
}

func (f *LU[T]) eliminate(row, col int32) {
	n := &f.nucleus
	var pivot T
	for e, i := range n.colIndex[col] {
		n.rows.remove(i, len(n.rowIndex[i]))
		n.unlink(i, col)
		if i == row {
			pivot = n.colValue[col][e]
		} else {
			f.L.Add(i, n.colValue[col][e])
		}
	}
	n.cols.remove(col, len(n.colIndex[col]))
	n.colIndex[col] = nil
	below, multipliers := f.divideOpenColumn(pivot)
	for e, i := range below {
		n.multiplier[i] = multipliers[e]
	}
	for _, j := range n.rowIndex[row] {
		n.cols.remove(j, len(n.colIndex[j]))
		f.U.Add(j, f.update(j, row, below))
		n.cols.add(j, len(n.colIndex[j]))
	}
	n.entries -= len(n.rowIndex[row])
	n.rowIndex[row] = nil
	for _, i := range below {
		n.multiplier[i] = 0
		n.rows.add(i, len(n.rowIndex[i]))
	}
	f.endStep(row, col, pivot)
}

// update removes column j's entry in the pivot row, subtracts that multiple of
// the pivot column, whose other rows are below, and returns the entry.
func (f *LU[T]) update(j, row int32, below []int32) T {
	n := &f.nucleus
	index, value := n.colIndex[j], n.colValue[j]
	n.stamp++
	at, seen, stamp := 0, n.seen, n.stamp
	for e, i := range index {
		if seen[i] = stamp; i == row {
			at = e
		}
	}
	factor, last := value[at], len(index)-1
	index[at], value[at] = index[last], value[last]
	index, value = index[:last], value[:last]

	for _, i := range below {
		if seen[i] == stamp {
			continue
		}
		if len(index) == cap(index) {
			index, value = regrow(&n.indexSlab, index, len(index)), regrow(&n.valueSlab, value, len(value))
		}
		index, value = append(index, i), append(value, 0)
		if list := n.rowIndex[i]; len(list) == cap(list) {
			n.rowIndex[i] = regrow(&n.indexSlab, list, len(list))
		}
		n.rowIndex[i] = append(n.rowIndex[i], j)
		n.entries++
	}
	if len(below) > 0 && f.field.Gather(value, index, n.multiplier, factor) {
		kept := 0
		for e, i := range index {
			if value[e] == 0 && n.multiplier[i] != 0 { // only the rows below are out of their buckets
				n.unlink(i, j)
				continue
			}
			index[kept], value[kept] = i, value[e]
			kept++
		}
		index, value = index[:kept], value[:kept]
	}
	n.colIndex[j], n.colValue[j], n.colMax[j] = index, value, -1
	return factor
}

// unlink removes column j from row i's pattern.
func (n *nucleus[T]) unlink(i, j int32) {
	list := n.rowIndex[i]
	list[slices.Index(list, j)] = list[len(list)-1]
	n.rowIndex[i] = list[:len(list)-1]
	n.entries--
}
