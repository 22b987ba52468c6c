// Package certify gives verdicts: it turns another program's floating-point
// answer into an exact proof or a refutation.
//
// Floats may guess, but only exact arithmetic on the original data confirms:
// every status in a report has passed package proof.
package certify
