package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/formats"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/formats/solution"
	"github.com/exactlp/exactlp/certify/lp"
)

// A styledAnswer is what check finds in one output style of a real solver.
type styledAnswer struct {
	Verdict, Claim, Status, Objective string
	Warnings                          []string
}

// thirdMPS minimises x + 2y − z subject to 3x + y ≥ 1 and x + z ≤ 5, with z ≤ 4.
// The optimum is −11/3 at (1/3, 0, 4). The verbs take the three costs and the
// bounds; no OBJSENSE is written, as half of the solvers would refuse it.
const thirdMPS = `NAME third FREE
ROWS
 N cost
 G need
 L a_row_whose_name_is_long
COLUMNS
 x cost %d need 3
 x a_row_whose_name_is_long 1
 a_column_whose_name_is_long cost %d need 1
 z cost %d a_row_whose_name_is_long 1
RHS
 B need 1 a_row_whose_name_is_long 5
BOUNDS
%s
ENDATA
`

// A solverStyle is a command line that writes OUT, or standard output.
type solverStyle struct {
	command, maximise string
	// statusless styles claim only that their point is feasible.
	statusless, linearOnly, provesFailure bool
}

func solverStyles() []solverStyle {
	styles := []solverStyle{
		{command: "glpsol --freemps MODEL SENSE --nopresol -w OUT", maximise: "--max", provesFailure: true},
		{command: "glpsol --freemps MODEL SENSE --nopresol -o OUT", maximise: "--max", provesFailure: true},
		{command: "glpsol --freemps MODEL SENSE --interior -w OUT", maximise: "--max", linearOnly: true},
		{command: "glpsol --freemps MODEL SENSE --interior -o OUT", maximise: "--max", linearOnly: true},
		{command: "clp MODEL SENSE -solve -saveSolution OUT", maximise: "-max", linearOnly: true, statusless: true},
		{command: "cbc MODEL SENSE -solve -printingOptions csv -solution OUT", maximise: "-max", statusless: true},
		{command: "cbc MODEL SENSE -solve -printingOptions rows -solution OUT", maximise: "-max"},
		{command: "esolver SENSE -O OUT MODEL", linearOnly: true, provesFailure: true},
	}
	for _, printing := range []string{"normal", "all"} {
		styles = append(styles,
			solverStyle{command: "clp MODEL SENSE -solve -printingOptions " + printing + " -solution OUT", maximise: "-max", linearOnly: true, provesFailure: true},
			solverStyle{command: "cbc MODEL SENSE -solve -printingOptions " + printing + " -solution OUT", maximise: "-max"})
	}
	for _, printing := range []string{"-S2", "-S3", "-S4", "-S7", "-S3 -i", "-S4 -ia"} {
		styles = append(styles, solverStyle{command: "lp_solve -fmps MODEL SENSE " + printing, maximise: "-max", provesFailure: true})
	}
	return styles
}

// runSolver runs a command line on a model and returns the path of its output.
func runSolver(t *testing.T, command, sense, model string) string {
	t.Helper()
	dir, name := t.TempDir(), "model.lp"
	if strings.HasPrefix(model, "NAME") {
		name = "model.mps"
	}
	words := strings.Fields(strings.NewReplacer("MODEL", name, "SENSE", sense, "OUT", "out").Replace(command))
	if _, err := exec.LookPath(words[0]); err != nil {
		t.Skip(words[0] + " is not installed")
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(model), 0o600))
	solver := exec.CommandContext(t.Context(), words[0], words[1:]...)
	solver.Dir = dir
	printed, _ := solver.Output() // some exit with the model's status
	if !strings.Contains(command, "OUT") {
		return tempFile(t, "out", string(printed))
	}
	return filepath.Join(dir, "out")
}

func withSense(model string, maximise bool) string {
	if maximise {
		return strings.Replace(model, "ROWS", "OBJSENSE\n MAX\nROWS", 1)
	}
	return model
}

func TestRealSolvers(t *testing.T) {
	for _, style := range solverStyles() {
		t.Run(style.command, func(t *testing.T) {
			for _, sign := range []int{1, -1} {
				sense, optimum := "", "-11/3"
				if sign < 0 {
					sense, optimum = style.maximise, "11/3"
				}
				check := func(model string) styledAnswer {
					ours := withSense(model, sign < 0)
					if style.maximise == "" {
						model = ours
					}
					out := runSolver(t, style.command, sense, model)
					return decode[styledAnswer](t, certifyRun(t, "check", tempFile(t, "model.mps", ours), out, "--json"))
				}
				third := func(bounds string) string { return fmt.Sprintf(thirdMPS, sign, 2*sign, -sign, bounds) }

				got := check(third(" UP BD z 4"))
				assert.Contains(t, []string{"exact", "certified"}, got.Verdict)
				assert.Empty(t, got.Warnings) // so the duals and the objective have the right signs
				if style.statusless {
					assert.Equal(t, "feasible", got.Claim)
				} else {
					assert.Equal(t, "optimal "+optimum, got.Claim+" "+got.Objective)
				}
				if !style.linearOnly { // the optimum moves to (1, 0, 4)
					got = check(third(" UP BD z 4\n UI BD x 9"))
					assert.Equal(t, styledAnswer{"exact", "feasible", "feasible", fmt.Sprint(-3 * sign), []string{}}, got)
				}
				if style.provesFailure {
					got = check(third(" LO BD z 6"))
					assert.Equal(t, styledAnswer{"certified", "infeasible", "infeasible", "", []string{}}, got)
					got = check(strings.Replace(third(" UP BD x 9"), " L a_row", " G a_row", 1))
					assert.Equal(t, styledAnswer{"certified", "unbounded", "unbounded", "", []string{}}, got)
				}
			}
		})
	}
}

// Asked to minimise a model that maximises, each solver gives a wrong answer.
func TestRealSolversAreRefuted(t *testing.T) {
	model := fmt.Sprintf(thirdMPS, 1, -2, -1, " UP BD z 4\n UP BD a_column_whose_name_is_long 7")
	ours := tempFile(t, "model.mps", withSense(model, true))
	for _, style := range solverStyles() {
		t.Run(style.command, func(t *testing.T) {
			got := decode[styledAnswer](t, certifyRun(t, "check", ours, runSolver(t, style.command, "", model), "--claim", "optimal", "--json"))
			assert.Equal(t, "refuted 5", got.Verdict+" "+got.Objective)
		})
	}
}

func TestRealBases(t *testing.T) {
	model := fmt.Sprintf(thirdMPS, 1, 2, -1, " UP BD z 4")
	m, err := formats.ReadModel(strings.NewReader(model), input.Options{})
	require.NoError(t, err)
	for _, command := range []string{"clp MODEL -solve -basisO OUT", "lp_solve -fmps MODEL -wbas OUT", "esolver -b OUT MODEL", "glpsol --freemps MODEL -w OUT"} {
		t.Run(command, func(t *testing.T) {
			data, err := os.ReadFile(runSolver(t, command, "", model))
			require.NoError(t, err)
			basis, err := solution.ReadBasis(strings.NewReader(string(data)), m, input.Options{})
			require.NoError(t, err)
			assert.Equal(t, &lp.Basis{Columns: []lp.Position{lp.Basic, lp.AtLower, lp.AtUpper}, Rows: []lp.Position{lp.AtLower, lp.Basic}}, basis)
		})
	}
}

// From an LP file, each solver makes up its own names for rows that have none, and
// CLP renames every column for the sake of one.
func TestRealSolversOnUnnamedRows(t *testing.T) {
	const model = "Maximize\n obj: - x1 - 2 B/A + x0\nSubject To\n 3 x1 + B/A >= 1\n x1 + x0 <= 5\nBounds\n x0 <= 4\nEnd\n"
	for _, command := range []string{"glpsol --lp MODEL -o OUT", "clp MODEL -solve -printingOptions all -solution OUT", "cbc MODEL -solve -solution OUT"} {
		t.Run(command, func(t *testing.T) {
			got := decode[styledAnswer](t, certifyRun(t, "check", tempFile(t, "model.lp", model), runSolver(t, command, "", model), "--json"))
			assert.Equal(t, "certified 11/3", got.Verdict+" "+got.Objective)
		})
	}
}
