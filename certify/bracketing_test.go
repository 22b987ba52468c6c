package certify_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/rat"
)

func ExampleCheckBracketing() {
	points := rat.FromInts([][]int64{{0, 1, 4}}).Sparse()
	trials, err := rat.FromMatrix(mat.NewDense(2, 3, []float64{
		0.5, 0.5, -1e-9, // reaches 0.5
		0, 0.25, 0.75, // reaches 3.25
	}))
	if err != nil {
		log.Fatal(err)
	}
	report, err := certify.CheckBracketing(context.Background(), points, []*big.Rat{big.NewRat(2, 1)}, trials)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict, report.Weights, report.X)
	// Output: certified [5/11 6/11] [5/22 4/11 9/22]
}

func TestTrialsThatDoNotBracket(t *testing.T) {
	points := rat.FromInts([][]int64{{-1, 1, 4}}).Sparse()
	for reason, trials := range map[string][][]int64{
		"trial 1 would need the negative weight -0.333333": {{0, 1, 0}, {0, -5, 7}},
		"singular": {{0, 1, 1}, {0, 2, 2}},
	} {
		report, err := certify.CheckBracketing(t.Context(), points, nil, rat.FromInts(trials))
		require.NoError(t, err)
		require.Equal(t, certify.Refuted, report.Verdict)
		require.Contains(t, report.Reason, reason)
		require.Zero(t, report.X.Len())
	}
	_, err := certify.CheckBracketing(t.Context(), points, nil, rat.FromInts([][]int64{{1, 0, 0}, {0, -1, 0}}))
	require.ErrorContains(t, err, "trial 1 has no positive entry")
}

func TestSeparationRefutesFlatPointsWithTheRightSigns(t *testing.T) {
	points := rat.FromInts([][]int64{{1, 1, 1}, {1, -1, 1}, {-1, -1, 1}, {-1, 1, 1}})
	normals := rat.FromInts([][]int64{{1, 1, -1}, {1, -1, -1}, {-1, -1, -1}, {-1, 1, -1}})
	report, err := certify.CheckSeparation(t.Context(), points, points, certify.SeparationOptions{Normals: normals})
	require.NoError(t, err)
	require.Equal(t, certify.Refuted, report.Verdict)
	require.Contains(t, report.Reason, "do not surround the origin")
	require.False(t, report.ContainsOrigin)
	require.Equal(t, "[0 0 1]", report.Separator.String())
}

func TestContainsOriginIsDecidedOnItsOwn(t *testing.T) {
	targets := rat.FromInts([][]int64{{2, 0}, {-1, 2}, {-1, -2}})
	for _, c := range []struct {
		points             [][]int64
		contains, interior bool
	}{
		{[][]int64{{-1, 2}, {2, 0}, {-1, -2}}, true, true},
		{[][]int64{{1, 0}, {-1, 0}, {0, -1}}, true, false},
		{[][]int64{{1, 1}, {-1, -1}, {3, 3}}, true, false},
		{[][]int64{{1, 1}, {2, 2}, {3, 3}}, false, false},
		{[][]int64{{1, 0}, {1, 1}, {2, -1}}, false, false},
	} {
		report, err := certify.CheckSeparation(t.Context(), targets, rat.FromInts(c.points), certify.SeparationOptions{})
		require.NoError(t, err)
		require.Equal(t, certify.Refuted, report.Verdict)
		require.Equal(t, []bool{c.contains, c.interior}, []bool{report.ContainsOrigin, report.Interior}, "%v", c.points)
	}
}

// The theorem: whenever its conditions are accepted, the exact weights are positive.
func TestAcceptedConditionsGivePositiveWeights(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	accepted := make([]int, 6)
	for range 1200 {
		m, noise := 1+random.IntN(5), 1+random.Int64N(30)
		// eᵢ and −Σeᵢ surround the origin, and the normals m·eᵢ − Σⱼ≠ᵢeⱼ and −Σeᵢ separate them.
		shaken := func(diagonal, off int64) *rat.Dense {
			a := rat.NewDense(m+1, m)
			for at := range a.Data {
				v := off
				switch at / m {
				case m:
					v = -20
				case at % m:
					v = diagonal
				}
				a.Data[at] = big.NewRat(v+(random.Int64N(2*noise+1)-noise)*2/int64(m), 7)
			}
			return a
		}
		targets, points := shaken(20, 0), shaken(20, 0)
		report, err := certify.CheckSeparation(t.Context(), targets, points, certify.SeparationOptions{Normals: shaken(20*int64(m), -20)})
		require.NoError(t, err)
		if report.Verdict == certify.Exact {
			accepted[m]++
			require.True(t, report.Interior)
			require.True(t, points.Transpose().Sparse().MulVec(report.Weights).Equal(rat.Zeros(m)))
			for _, w := range report.Weights.Rats() {
				require.Positive(t, w.Sign())
			}
		}
	}
	for _, count := range accepted[1:] {
		require.True(t, count > 10 && count < 220, "both verdicts must occur: %v", accepted)
	}
}
