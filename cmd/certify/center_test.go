package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCenterReportsEachStatus(t *testing.T) {
	type output struct {
		Status, Method, Radius string
		X, Y, Ray              []string
		Unbounded              bool
	}
	for _, c := range []struct {
		a, b string
		want output
	}{
		{"1 1", "2", output{Status: "interior", Method: "algorithm-2", Radius: "1.4142", X: []string{"1", "1"}}},
		{"1 1", "0", output{Status: "boundary", Method: "fallback", Radius: "0", X: []string{"0", "0"}}},
		{"2 0", "-4", output{Status: "empty", Method: "algorithm-2", Y: []string{"-1/2"}}},
		{"1 0", "3", output{Status: "interior", Method: "algorithm-2", Radius: "1", X: []string{"3", "1"}, Unbounded: true, Ray: []string{"0", "1"}}},
	} {
		args := []string{"center", tempFile(t, "A.txt", c.a), tempFile(t, "b.txt", c.b), "--digits", "5"}
		o := certifyRun(t, append(args, "--json")...)
		require.Equal(t, exitHolds, o.exit)
		require.Equal(t, c.want, decode[output](t, o))
		require.Regexp(t, "^"+c.want.Status+": ", certifyRun(t, args...).stdout)
	}
}

func TestCenterPlotsOnlyAPlane(t *testing.T) {
	path := filepath.Join(t.TempDir(), "center.svg")
	o := certifyRun(t, "center", sample("project/outside-A.csv"), sample("project/outside-b.csv"), "--plot", path)
	require.Contains(t, o.stderr, "have 3 dimensions, not 2")
	require.NoFileExists(t, path)
	o = certifyRun(t, "center", sample("project/A.csv"), sample("project/b.csv"), "--plot", path)
	require.Equal(t, exitHolds, o.exit)
	require.FileExists(t, path)
}

func TestCenterRefusesBadInput(t *testing.T) {
	a, b := tempFile(t, "A.txt", "1 1 1"), tempFile(t, "b.txt", "1")
	for want, args := range map[string][]string{
		"at least 1":                            {a, b, "--digits", "0"},
		"at most 100000":                        {a, b, "--digits", "100001"},
		"b has length 3, but the matrix is 1×3": {a, a},
		"is an input":                           {a, b, "--plot", b},
	} {
		o := certifyRun(t, append([]string{"center"}, args...)...)
		require.Equal(t, exitBadInput, o.exit, want)
		require.Contains(t, o.stderr, want)
	}
}
