package solution

import (
	"io"
	"slices"
	"strings"

	"github.com/exactlp/exactlp/certify/formats/matrix"
	"github.com/exactlp/exactlp/internal/textio"
)

// plainPair splits the current line into a name and a value. Names may hold any of
// the separators, so the split whose name the model has wins.
func (f *file) plainPair() (it item, ok bool) {
	text := strings.TrimRight(f.Text, ",; \t")
	if at := strings.Index(text, " # "); at >= 0 {
		text = strings.TrimSpace(text[:at])
	}
	end := len(text)
	if strings.HasSuffix(text, `"`) { // a quoted value may hold a comma
		end = max(strings.LastIndexByte(text[:end-1], '"'), 0)
	}
	for _, separators := range []string{";", " \t", "=", ":", "|", ","} {
		at := strings.LastIndexAny(text[:end], separators)
		if at <= 0 {
			continue
		}
		front, value := strings.TrimSpace(text[:at]), unquote(strings.TrimSpace(text[at+1:]))
		// A comma before three digits might group thousands, so it stays an error.
		if whole, fraction, found := strings.Cut(value, ","); found && (len(fraction) != 3 || strings.Trim(whole, "-−0") == "") {
			value = whole + "." + fraction
		}
		for _, name := range []string{front, unquote(strings.TrimRight(front, ",;=:| \t"))} {
			candidate := item{line: f.Line, index: none, name: name, value: value}
			known, numeric := f.columns.find(name) != none, isNumeric(value)
			if known && numeric {
				return candidate, true
			}
			if !ok || f.columns.find(it.name) == none && (known || numeric && (!isNumeric(it.value) || it.value == value)) {
				it, ok = candidate, true
			}
		}
	}
	return it, ok
}

func unquote(text string) string {
	if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
		return strings.ReplaceAll(text[1:len(text)-1], `""`, `"`)
	}
	return text
}

// cells splits a line of a table at whichever delimiter it has.
func cells(line string) []string {
	at := strings.IndexAny(line, ";\t")
	if at < 0 {
		at = strings.IndexByte(line, ',')
	}
	fields := strings.Fields(line)
	if at >= 0 {
		fields = strings.Split(strings.TrimRight(line, line[at:at+1]), line[at:at+1])
	}
	for k := range fields {
		fields[k] = unquote(strings.TrimSpace(fields[k]))
	}
	return fields
}

// nextData is next past comments and a spreadsheet's rows of empty cells.
func (f *file) nextData() bool {
	f.next()
	return f.seekData()
}

func (f *file) seekData() bool {
	for f.skipComments(); f.Text != "" && strings.Trim(f.Text, ",;") == ""; f.skipComments() {
		f.next()
	}
	return f.Text != ""
}

func (f *file) startsArray() bool {
	it, _ := f.plainPair()
	return f.starts("[", "%%MatrixMarket") && f.columns.find(it.name) == none
}

// isPairs claims every file with a line that has a name and then a value, whether
// or not the model has the name. Such a file must never be read by position.
func isPairs(f *file) bool {
	if f.startsArray() {
		return false
	}
	var lastText string
	lines := 0
	for more := f.seekData(); more; more = f.nextData() {
		lastText = f.Text
		lines++
	}
	f.Text = lastText
	it, ok := f.plainPair()
	if !ok {
		return false
	}
	if first := cells(lastText)[0]; isNumeric(first) || isNumeric(strings.Replace(first, ",", ".", 1)) {
		// Columns may be called 1, 2, …, but one line of two numbers is a vector of two.
		return f.columns.find(it.name) != none && (lines > 1 || f.columns.length != 2)
	}
	return true
}

// readPairs reads "name value" lines, in which a missing column is 0. Lines for
// the status and the objective may stand among them, and a header above them.
func readPairs(f *file) error {
	var items []item
	var objective item
	for more := f.seekData(); more; more = f.nextData() {
		it, ok := f.plainPair()
		unknown := f.columns.find(it.name) == none
		status, _ := f.after("status")
		switch {
		case unknown && status != "" && strings.ContainsAny(f.Text[len("status"):][:1], ":=,; \t"):
			if err := f.claim(f.Line, status); err != nil {
				return err
			}
		case unknown && strings.EqualFold(it.name, "objective") && isNumeric(it.value):
			objective = it
		case unknown && len(items) == 0 && f.isHeading(it):
			f.Warnf(f.Line, "skipped the heading %s", textio.Quote(f.Text))
		case !ok:
			return f.expected("a name and a value")
		default:
			items = append(items, it)
		}
	}
	if len(items) == 0 {
		if f.claimsPoint() {
			return f.Errorf(0, "the file is in no known format of solutions, and has no line with a column's name and value")
		}
		return nil
	}
	if objective.value != "" {
		if err := f.objective(objective.line, objective.value); err != nil {
			return err
		}
	}
	if err := f.point(items, meansZero); err != nil {
		return err
	}
	if len(items) < f.columns.length && f.X != nil {
		f.Warnf(0, "the file lists %d of %d columns; took the others as 0", len(items), f.columns.length)
	}
	return nil
}

// isHeading reports whether the current line can be no column's entry: it starts
// with no name of the model, and ends in no number, unless as pandas' ",0" does.
func (f *file) isHeading(it item) bool {
	first := cells(f.Text)[0]
	return f.columns.find(first) == none && (!isNumeric(it.value) || first == "")
}

// isRecord detects a line of names over a line of values.
func isRecord(f *file) bool {
	if f.startsArray() {
		return false
	}
	names, values, _ := f.lastTwoLines()
	return len(names) > 1 && len(values) > 1 && slices.ContainsFunc(names, func(name string) bool { return name != "" && !isNumeric(name) }) &&
		(len(names) == len(values) && (names[0] != "" || len(names) > 2) || slices.ContainsFunc(names, func(name string) bool { return f.columns.find(name) >= 0 }))
}

func (f *file) lastTwoLines() (upper, lower []string, line int) {
	var texts [2]string
	for more := f.seekData(); more; more = f.nextData() {
		texts, line = [2]string{texts[1], f.Text}, f.Line
	}
	return cells(texts[0]), cells(texts[1]), line
}

func readRecord(f *file) error {
	names, values, line := f.lastTwoLines()
	if len(names) != len(values) {
		return f.Errorf(line, "there are %d values under %d names", len(values), len(names))
	}
	var items []item
	for k, name := range names {
		if k > 0 || name != "" { // pandas' index has no name
			items = append(items, item{line: line, index: none, name: name, value: values[k]})
		}
	}
	return f.point(items, meansDamage)
}

func readVector(f *file) error {
	text := f.text
	if inside, ok := strings.CutPrefix(strings.TrimSpace(text), "["); ok && strings.HasSuffix(inside, "]") && !strings.ContainsAny(inside, `[,"`) {
		text = strings.Join(strings.Fields(strings.TrimSuffix(inside, "]")), " ") // as NumPy prints it
	}
	return f.bareVector(strings.NewReader(text))
}

// bareVector reads x in column order.
func (f *file) bareVector(r io.Reader) (err error) {
	if f.X, err = matrix.ReadVector(r, f.Options); err == nil && len(f.X) != f.columns.length {
		return f.wrongLength(0, "the vector", &f.columns, len(f.X))
	}
	return err
}

func (f *file) wrongLength(line int, what string, a *axis, length int) error {
	return f.Errorf(line, "%s has %d entries, but the model has %d %ss", what, length, a.length, a.kind)
}
