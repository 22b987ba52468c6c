package certify

// A Verdict is the outcome of checking a claim. The zero value is Undecided.
type Verdict int

// The verdicts.
const (
	// Undecided: a limit ended the work, or nothing was claimed.
	Undecided Verdict = iota
	// Exact: the numbers as given satisfy the claim with no tolerance.
	Exact
	// Certified: the numbers are within tolerance, and the claim is proved exactly.
	Certified
	// Refuted: exact evidence contradicts the claim.
	Refuted
)

// String returns the verdict's name in lower case.
func (v Verdict) String() string {
	switch v {
	case Exact:
		return "exact"
	case Certified:
		return "certified"
	case Refuted:
		return "refuted"
	}
	return "undecided"
}

// Holds reports whether the claim was proved: v is Exact or Certified.
func (v Verdict) Holds() bool { return v == Exact || v == Certified }
