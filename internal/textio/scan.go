package textio

import "strings"

// A Scanner walks over the lines of decoded text without allocating.
type Scanner struct {
	Text string // the current line, without its line end
	Line int    // its number, from 1
	Rest string // all that follows it

	fields []string
}

// NewScanner returns a Scanner that stands before the first line of text.
func NewScanner(text string) *Scanner { return &Scanner{Rest: text} }

// Scan moves to the next line and reports whether there is one.
func (s *Scanner) Scan() bool {
	if s.Rest == "" {
		s.Text = ""
		return false
	}
	if end := strings.IndexByte(s.Rest, '\n'); end >= 0 {
		s.Text, s.Rest = s.Rest[:end], s.Rest[end+1:]
	} else {
		s.Text, s.Rest = s.Rest, ""
	}
	s.Line++
	return true
}

// ScanFilled moves to the next line that is not blank.
func (s *Scanner) ScanFilled() bool {
	for s.Scan() {
		if field, _ := CutField(s.Text); field != "" {
			return true
		}
	}
	return false
}

// Fields splits the current line at blanks. The next call reuses the slice.
func (s *Scanner) Fields() []string {
	s.fields = s.fields[:0]
	for field, rest := CutField(s.Text); field != ""; field, rest = CutField(rest) {
		s.fields = append(s.fields, field)
	}
	return s.fields
}

// CutField returns the first field of text, or "" if it is blank, and what
// follows. Blanks are the space and the control characters before it.
func CutField(text string) (field, rest string) {
	start := 0
	for start < len(text) && text[start] <= ' ' {
		start++
	}
	end := start
	for end < len(text) && text[end] > ' ' {
		end++
	}
	return text[start:end], text[end:]
}
