package cplexlp

import "strings"

type section int

const (
	noSection section = iota
	minimize
	maximize
	constraints
	bounds
	generals
	binaries
	end
	// The sections from here on are refused unless they are empty.
	semiContinuous
	orderedSets
	lazyConstraints
	generalConstraints
	piecewise
	scenarios
)

func (s section) feature() string {
	return [...]string{
		"semi-continuous columns", "special ordered sets", "lazy constraints and cuts",
		"general constraints", "piecewise-linear terms", "scenarios",
	}[s-semiContinuous]
}

// keyword returns the section that the words at l spell, and a lexer on the last
// of them.
func keyword(l lexer) (section, lexer) {
	const longest = len("semicontinuous")
	if l.kind != word || !l.first || len(l.text) > longest+1 {
		return noSection, l
	}
	followedBy := func(second string) bool {
		next := l.peek()
		if next.kind == minus && second == "continuous" {
			next.advance()
		}
		if next.first || !strings.EqualFold(next.text, second) {
			return false
		}
		l = next
		return true
	}
	s := noSection
	switch text := strings.ToLower(l.text); text {
	case "min", "minimize", "minimise", "minimum":
		s = minimize
	case "max", "maximize", "maximise", "maximum":
		s = maximize
	case "st", "st.", "s.t.", "s.t":
		s = constraints
	case "subject", "such":
		if text == "subject" && followedBy("to") || text == "such" && followedBy("that") {
			s = constraints
		}
	case "bound", "bounds":
		s = bounds
	case "general", "generals", "gen", "integer", "integers", "int":
		if s = generals; text[0] == 'g' && followedBy("constraints") {
			s = generalConstraints
		}
	case "binary", "binaries", "bin":
		s = binaries
	case "end":
		s = end
	case "semi", "semis", "semicontinuous", "semi-continuous":
		s = semiContinuous
		followedBy("continuous")
	case "sos", "sos1", "sos2":
		s = orderedSets
	case "lazy", "user":
		if followedBy("constraints") || followedBy("cuts") {
			s = lazyConstraints
		}
	case "gencons":
		s = generalConstraints
	case "pwl", "pwlobj":
		s = piecewise
	case "scenario":
		s = scenarios
	}
	return s, l
}

// heading returns the section that starts at the current token, if one does, and
// a lexer on its last word. A keyword that is used like a name is a name.
func (p *parser) heading() (section, lexer) {
	if p.kind != word || !p.first || p.at(p.end()) == ':' && p.section >= constraints {
		return noSection, p.lexer
	}
	s, last := keyword(p.lexer)
	if s == noSection || s <= maximize && p.section != noSection || s == constraints && p.section >= constraints {
		return noSection, last
	}
	if s <= constraints && p.section == noSection || last.offset != p.offset {
		return s, last
	}
	next := last.peek()
	if !next.first && (next.kind == colon && s != constraints || next.isSense() || next.isSign() && s != constraints ||
		p.section == bounds && strings.EqualFold(next.text, "free")) {
		return noSection, last
	}
	if (p.section == generals || p.section == binaries) && p.columnNames.Find(p.text) >= 0 {
		if p.indent() > p.headingIndent {
			return noSection, last
		}
		p.WarnOnce(p.line, "took %q as a keyword; indent it if it means the column", p.text)
	}
	return s, last
}

func (p *parser) atHeading() bool {
	s, _ := p.heading()
	return s != noSection || p.kind == endOfFile
}
