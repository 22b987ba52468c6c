package bracket

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/rat"
)

// An instance is a problem under construction.
type instance struct {
	*rand.Rand
	points *rat.Dense
	b      []*big.Rat
}

// planted returns random points, and as b a mean of them with positive weights.
func planted(seed uint64, m, n int) *instance {
	in := &instance{Rand: rand.New(rand.NewPCG(seed, 4)), points: rat.NewDense(m, n)}
	for at := range in.points.Data {
		in.points.Data[at] = big.NewRat(in.Int64N(2001)-1000, 1000)
	}
	in.mixFirst(n)
	return in
}

// mixFirst makes b a mean of the first count columns.
func (in *instance) mixFirst(count int) {
	x := rat.Vector{Num: make([]big.Int, in.points.Cols), Den: new(big.Int)}
	for j := range count {
		x.Den.Add(x.Den, x.Num[j].SetInt64(1+in.Int64N(9)))
	}
	in.b = in.points.Sparse().MulVec(x).Rats()
}

// onFace puts the first count columns and b in a face at which row 0 is least.
func (in *instance) onFace(count int) {
	for j := range count {
		in.points.Set(0, j, big.NewRat(-2, 1))
	}
	in.mixFirst(count)
}

// addRow adds factor times row from to row to, in the points and in b.
func (in *instance) addRow(to, from int, factor *big.Rat) {
	plus := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, new(big.Rat).Mul(factor, y)) }
	for j := range in.points.Cols {
		in.points.Set(to, j, plus(in.points.At(to, j), in.points.At(from, j)))
	}
	in.b[to] = plus(in.b[to], in.b[from])
}

// shear hides what was planted along the axes.
func (in *instance) shear() {
	for i := 1; i < in.points.Rows; i++ {
		in.addRow(i, i-1, big.NewRat(in.Int64N(5)-2, 3))
		in.addRow(i-1, i, big.NewRat(in.Int64N(5)-2, 3))
	}
}

func (in *instance) nudge(i int, by string) { in.b[i] = new(big.Rat).Add(in.b[i], rat.MustParse(by)) }

// solve requires the status, and checks the witness by the definition in big.Rat.
func (in *instance) solve(t *testing.T, want lp.Status, options Options) *Result {
	t.Helper()
	result, err := Solve(t.Context(), in.points.Sparse(), in.b, options)
	require.NoError(t, err)
	require.Equal(t, want, result.Status)
	dot := func(x, y []*big.Rat) *big.Rat {
		sum := new(big.Rat)
		for i := range x {
			sum.Add(sum, new(big.Rat).Mul(x[i], y[i]))
		}
		return sum
	}
	if want == lp.Infeasible {
		a, columns := result.Separator.Rats(), in.points.Transpose()
		for j := range columns.Rows {
			require.Positive(t, dot(a, columns.Row(j)).Cmp(dot(a, in.b)))
		}
		return result
	}
	x, total := make([]*big.Rat, in.points.Cols), new(big.Int)
	for j := range x {
		require.GreaterOrEqual(t, result.X.Num[j].Sign(), 0)
		x[j] = new(big.Rat).SetInt(&result.X.Num[j])
		total.Add(total, &result.X.Num[j])
	}
	require.Zero(t, total.Cmp(result.X.Den))
	for i, side := range in.b {
		require.Zero(t, dot(in.points.Row(i), x).Cmp(new(big.Rat).Mul(side, new(big.Rat).SetInt(total))))
	}
	return result
}

// eachShape runs a test on problems from m = 1 up.
func eachShape(t *testing.T, test func(t *testing.T, in *instance, m, n int)) {
	for seed := range 48 {
		m := 1 + seed%8
		n := m + 2 + seed/8*m/2
		test(t, planted(uint64(seed), m, n), m, n)
	}
}

func (in *instance) requireBracketed(t *testing.T) *Result {
	t.Helper()
	result := in.solve(t, lp.Feasible, Options{})
	require.Equal(t, Bracketing, result.Method)
	return result
}

func TestInteriorIsBracketed(t *testing.T) {
	eachShape(t, func(t *testing.T, in *instance, m, _ int) {
		require.Equal(t, m+1, in.requireBracketed(t).Weights.Len())
	})
}

func TestBoundary(t *testing.T) {
	eachShape(t, func(t *testing.T, in *instance, m, _ int) {
		in.onFace(1 + in.IntN(m))
		in.shear()
		in.solve(t, lp.Feasible, Options{})
	})
}

func TestNearTheBoundary(t *testing.T) {
	for by, want := range map[string]lp.Status{"-1e-40": lp.Infeasible, "1e-40": lp.Feasible} {
		eachShape(t, func(t *testing.T, in *instance, m, _ int) {
			in.onFace(m)
			in.nudge(0, by)
			in.shear()
			in.solve(t, want, Options{})
		})
	}
}

func TestFarOutsideNeedsNoFallback(t *testing.T) {
	eachShape(t, func(t *testing.T, in *instance, _, _ int) {
		in.nudge(0, "3")
		in.shear()
		require.Equal(t, Bracketing, in.solve(t, lp.Infeasible, Options{}).Method)
	})
}

func TestFlatHull(t *testing.T) {
	for by, want := range map[string]lp.Status{"0": lp.Feasible, "1e-40": lp.Infeasible, "-1e-40": lp.Infeasible} {
		eachShape(t, func(t *testing.T, in *instance, m, n int) {
			for at := range (1 + in.IntN(m)) * n {
				in.points.Data[at] = big.NewRat(int64(at/n), 1)
			}
			in.mixFirst(n)
			in.nudge(0, by)
			in.shear()
			require.Equal(t, Bracketing, in.solve(t, want, Options{}).Method)
		})
	}
}

// None of these changes moves b toward the boundary in any affine sense.
func TestScalesDoNotMatter(t *testing.T) {
	power := func(in *instance) *big.Rat { return timesPowerOfTwo(1, in.IntN(3000)-1500) }
	for name, change := range map[string]func(in *instance, m, n int){
		"rows": func(in *instance, m, _ int) {
			for i := range m {
				factor := power(in)
				in.addRow(i, i, factor.Sub(factor, big.NewRat(1, 1)))
			}
		},
		"columns": func(in *instance, m, n int) {
			for j := range n {
				factor := power(in)
				for i := range m {
					offset := new(big.Rat).Sub(in.points.At(i, j), in.b[i])
					in.points.Set(i, j, offset.Mul(offset, factor))
				}
			}
			in.b = rat.Zeros(m).Rats()
		},
		"far from the origin": func(in *instance, _, n int) {
			for at, v := range in.points.Data {
				in.points.Data[at] = new(big.Rat).Add(v, rat.MustParse("1e50"))
			}
			in.mixFirst(n)
		},
		"thin": func(in *instance, m, _ int) {
			for i := 1; i < m; i++ {
				in.addRow(i, 0, rat.MustParse("1e8"))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			for m := 1; m <= 4; m++ {
				in := planted(1, m, 3*m)
				change(in, m, 3*m)
				in.requireBracketed(t)
			}
		})
	}
}

func TestSpecialColumns(t *testing.T) {
	for _, c := range []struct {
		points [][]int64
		want   lp.Status
	}{
		{[][]int64{{0}}, lp.Feasible},
		{[][]int64{{3}}, lp.Infeasible},
		{[][]int64{{3, 0, 1}, {1, 0, 1}}, lp.Feasible},
		{[][]int64{{1, 1, -2, -2, 0, 0}, {1, 1, 1, 1, -1, -1}}, lp.Feasible},
		{[][]int64{{1, -1}, {0, 0}, {2, -2}}, lp.Feasible},
		{[][]int64{{1, 1}, {2, 2}}, lp.Infeasible},
	} {
		in := &instance{points: rat.FromInts(c.points), b: rat.Zeros(len(c.points)).Rats()}
		require.Equal(t, Bracketing, in.solve(t, c.want, Options{}).Method, "%v", c.points)
	}
}

func TestSparseColumnsStaySparse(t *testing.T) {
	const m, n = 24, 200
	in := planted(1, m, n)
	for at := range in.points.Data {
		if in.IntN(8) > 0 {
			in.points.Data[at] = new(big.Rat)
		}
	}
	in.mixFirst(n)
	require.False(t, in.solve(t, lp.Feasible, Options{Trace: true}).Trace.Reshaped)

	p, err := newProblem(t.Context(), in.points.Sparse(), in.b)
	require.NoError(t, err)
	c, err := newCloud(t.Context(), p, false)
	require.NoError(t, err)
	v := vertex(m, 0, 1)
	for j, got := range c.products(v) {
		want := make([]float64, m)
		for i := range want {
			want[i] = rat.Float(new(big.Rat).Sub(in.points.At(i, j), in.b[i]))
		}
		require.InDelta(t, floats.Dot(want, v)/floats.Norm(want, 2), got, 1e-14)
		require.Less(t, len(c.columns[j].entries), m/2)
	}
}

func TestManyRowsGoToTheSparseSolver(t *testing.T) {
	const m = mostRows + 1
	points := &rat.Sparse{Rows: m}
	for j := range 2 * m {
		points.Columns = append(points.Columns, []rat.Entry{{Row: j / 2, Value: big.NewRat(int64(3*(j%2)-1), 1)}})
	}
	result, err := Solve(t.Context(), points, nil, Options{})
	require.NoError(t, err)
	require.Equal(t, lp.Feasible, result.Status)
	require.Equal(t, Fallback, result.Method)
}

func TestTargetsFormARegularSimplex(t *testing.T) {
	for m := 1; m < 9; m++ {
		squared := math.Pow(0.5*float64(m)/float64(m+1), 2)
		for i := range m + 1 {
			require.InDelta(t, squared, floats.Dot(vertex(m, i, 0.5), vertex(m, i, 0.5)), 1e-15)
			for j := range i {
				require.InDelta(t, -squared/float64(m), floats.Dot(vertex(m, i, 0.5), vertex(m, j, 0.5)), 1e-15)
			}
		}
	}
}

// The points ±3eᵢ hold a ball of radius 3/√m, whatever else is added.
func TestValidRadiusKeepsThePapersBound(t *testing.T) {
	for m := 1; m <= 16; m++ {
		in := planted(uint64(m), m, 3*m)
		for i := range m {
			for k := range m {
				in.points.Set(k, 2*i, new(big.Rat))
				in.points.Set(k, 2*i+1, new(big.Rat))
			}
			in.points.Set(i, 2*i, big.NewRat(3, 1))
			in.points.Set(i, 2*i+1, big.NewRat(-3, 1))
		}
		in.b = rat.Zeros(m).Rats()
		r := math.Floor(1000/math.Sqrt(float64(m))) / 1000
		result := in.solve(t, lp.Feasible, Options{Radius: new(big.Rat).SetFloat64(3 * r), Trace: true})
		require.False(t, result.Adaptive)
		require.InDelta(t, 4*math.Pow(float64(m+1), 3)/(r*r), float64(result.Bound.Int64()), 1.001)
		require.Less(t, int64(result.Iterations), result.Bound.Int64())
		for _, w := range result.Trace.Walks {
			require.Less(t, w.Steps[len(w.Steps)-1].Distance, r/float64(m+1))
		}
	}
}

func TestWrongRadiusCostsOnlyTime(t *testing.T) {
	in := planted(1, 6, 9)
	for _, radius := range []string{"1e-500", "1", "1e500"} {
		require.Equal(t, Bracketing, in.solve(t, lp.Feasible, Options{Radius: rat.MustParse(radius)}).Method)
	}
	in.nudge(0, "5")
	require.True(t, in.solve(t, lp.Infeasible, Options{Radius: big.NewRat(1, 10)}).Adaptive)
}

// These are the sizes in the table of Dantzig's report. The manual quotes the log.
func TestSizesOfChewsTable(t *testing.T) {
	sizes := [][2]int{
		{3, 4}, {3, 5}, {3, 6}, {3, 8}, {3, 10}, {4, 6}, {4, 7}, {4, 8}, {4, 11}, {5, 9}, {5, 11}, {6, 10}, {6, 11}, {6, 13},
		{7, 9}, {7, 11}, {7, 12}, {8, 12}, {9, 13}, {9, 21}, {10, 14}, {11, 15}, {12, 16}, {12, 19}, {12, 30}, {13, 17},
		{14, 18}, {14, 22}, {14, 30}, {15, 19}, {16, 20}, {21, 33}, {24, 32}, {24, 36}, {28, 40},
	}
	const each = 10
	fallbacks := 0
	for _, size := range sizes {
		iterations := 0
		for seed := range uint64(each) {
			result := planted(seed, size[0], size[1]).solve(t, lp.Feasible, Options{})
			iterations += result.Iterations
			if result.Method == Fallback {
				fallbacks++
			}
		}
		t.Logf("%d×%d: %d iterations on average", size[0], size[1], iterations/each)
	}
	require.Zero(t, fallbacks, "of %d problems", each*len(sizes))
}

func TestResultIgnoresThreadCount(t *testing.T) {
	in := planted(1, 12, 60)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := in.requireBracketed(t)
	runtime.GOMAXPROCS(7)
	together := in.requireBracketed(t)
	require.True(t, alone.X.Equal(together.X))
	require.Equal(t, alone.Iterations, together.Iterations)
}

func TestBadArguments(t *testing.T) {
	points := rat.FromInts([][]int64{{1, -1}}).Sparse()
	_, err := Solve(t.Context(), points, make([]*big.Rat, 2), Options{})
	require.ErrorContains(t, err, "b has 2 entries")
	_, err = Solve(t.Context(), points, nil, Options{Radius: new(big.Rat)})
	require.ErrorContains(t, err, "positive")
	_, err = Solve(t.Context(), &rat.Sparse{Rows: 2}, nil, Options{})
	require.ErrorContains(t, err, "no points")
	_, err = Combine(t.Context(), points, nil, rat.NewDense(3, 2))
	require.ErrorContains(t, err, "need 2 trials of length 2")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Solve(ctx, points, nil, Options{})
	require.ErrorIs(t, err, context.Canceled)
}

func BenchmarkDense100x1000(b *testing.B) {
	in := planted(1, 100, 1000)
	points := in.points.Sparse()
	for b.Loop() {
		result, err := Solve(b.Context(), points, in.b, Options{})
		require.NoError(b, err)
		b.ReportMetric(float64(result.Iterations), "steps")
	}
}
