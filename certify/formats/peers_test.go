package formats_test

import (
	"bytes"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/formats/cplexlp"
	"github.com/exactlp/exactlp/certify/formats/mps"
	"github.com/exactlp/exactlp/certify/lp"
	"github.com/exactlp/exactlp/rat"
)

// everyLimit returns a model in which each kind of bound and row binds a column
// of its own, so that its optimum is known and any misreading changes it.
func everyLimit(ranged, integer bool) (m *lp.Model, optimum *big.Rat) {
	m, optimum = &lp.Model{}, new(big.Rat)
	number := func(text string) *big.Rat {
		if text == "_" {
			return nil
		}
		return rat.MustParse(text)
	}
	// Each line holds the cost, the bounds, the sides of a row with only this
	// column, and the column's value at the optimum.
	for line := range strings.Lines(`1 0 _ _ _ 0
		2 -3 _ _ _ -3
		-3 0 4.5 _ _ 4.5
		-4 _ -2 _ _ -2
		-5 -7 -6 _ _ -6
		6 1.25 1.25 _ _ 1.25
		7 _ _ -8 _ -8
		8 _ 9 -1 _ -1
		-9 0 _ _ 11 11
		10 _ _ -0.5 -0.5 -0.5
		0 0 _ _ _ 0
		11 0 _ 2 5 2
		-12 0 _ 2 5 5`) {
		f := strings.Fields(line)
		lower, upper := number(f[3]), number(f[4])
		if !ranged && lower != nil && upper != nil && lower.Cmp(upper) != 0 {
			continue
		}
		j := m.AddColumn("", number(f[0]), number(f[1]), number(f[2]))
		m.Columns[j].Integer = integer && number(f[5]).IsInt()
		if lower != nil || upper != nil {
			m.AddRow("", lower, upper, lp.Term{Column: j, Value: big.NewRat(1, 1)})
		}
		optimum.Add(optimum, new(big.Rat).Mul(number(f[0]), number(f[5])))
	}
	m.AddRow("an_empty_row_with_a_long_name", nil, big.NewRat(1, 1))
	return m, optimum
}

func TestOtherSolversReadWhatWeWrite(t *testing.T) {
	writers := map[string]func(io.Writer, *lp.Model) error{"m.mps": mps.Write, "m.lp": cplexlp.Write}
	for _, peer := range []struct{ command, objective string }{
		{"glpsol --freemps m.mps -o out", `obj = (\S+) \(MIN`},
		{"glpsol --lp m.lp -o out", `obj = (\S+) \(MIN`},
		{"clp m.mps -solve -solution out", `Optimal - objective value +(\S+)`},
		{"clp m.lp -solve -solution out", `Optimal - objective value +(\S+)`},
		{"cbc m.mps -solve -solution out", `Optimal - objective value +(\S+)`},
		{"cbc m.lp -solve -solution out", `Optimal - objective value +(\S+)`},
		{"lp_solve -fmps m.mps", `Value of objective function: (\S+)`},
		{"esolver -O out m.mps", `Value = (\S+)`},
		{"esolver -L -O out m.lp", `Value = (\S+)`},
	} {
		t.Run(peer.command, func(t *testing.T) {
			words := strings.Fields(peer.command)
			if _, err := exec.LookPath(words[0]); err != nil {
				t.Skip(words[0], "is not installed")
			}
			name := regexp.MustCompile(`m\.\w+`).FindString(peer.command)
			for _, integer := range []bool{false, true} {
				m, optimum := everyLimit(name == "m.mps", integer)
				var file bytes.Buffer
				require.NoError(t, writers[name](&file, m))
				cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
				cmd.Dir = t.TempDir()
				require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, name), file.Bytes(), 0o600))
				log, err := cmd.CombinedOutput()
				require.NoError(t, err, "%s", log)
				out, _ := os.ReadFile(filepath.Join(cmd.Dir, "out")) // lp_solve writes none
				found := regexp.MustCompile(peer.objective).FindSubmatch(append(out, log...))
				require.NotNil(t, found, "%s\n%s", &file, log)
				require.Equal(t, optimum.String(), rat.MustParse(string(found[1])).String(), "%s\n%s", &file, log)
			}
		})
	}
}
