package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/exactproj"
	"github.com/exactlp/exactlp/rat"
)

// defaultMaxMemory is the limit on the memory for forming one exact matrix.
const defaultMaxMemory = 8 << 30

type projectFlags struct {
	options                   certify.ProjectionOptions
	noProjector               bool
	checkX, checkP, checkPinv string
	checkRank                 int
}

func (a *app) projectCommand() *cobra.Command {
	var f projectFlags
	cmd := &cobra.Command{
		Use:     "project A [B]",
		GroupID: groupMethods,
		Short:   "Compute A⁺b, the null-space projector and the rank, or check them",
		Long: `Compute the rank of A, the least-squares solution of least norm x = A⁺b, and the
projector P = I − A⁺A onto the null space, all without error. Without B, b is 0.

The --check flags compare another program's results with the exact ones. An entry
holds if its error is at most tol · max(1, the largest exact entry).

Files are delimited text, JSON, Matrix Market or .npy. Indices start at 0.`,
		Example: `  certify project A.csv b.csv
  certify project A.mtx b.csv --no-projector --json
  certify project A.npy --check-pinv pinv.npy --check-rank 3`,
		Args: arguments(1, 2),
	}
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		var claim certify.ProjectionClaim
		if cmd.Flags().Changed("check-rank") {
			claim.Rank = &f.checkRank
		}
		return a.project(ctx, args, f, claim)
	})
	flags := cmd.Flags()
	flags.BoolVar(&f.options.PseudoInverse, "pinv", false, "also give the pseudo-inverse A⁺")
	flags.BoolVar(&f.options.NullSpace, "null-space", false, "also give a basis of the null space")
	flags.BoolVar(&f.noProjector, "no-projector", false, "leave out P, which is most of the work")
	flags.BoolVar(&f.options.Reference, "reference", false, "run the paper's algorithm literally; slow, with the same results")
	flags.Var(pathFlag(&f.checkX), "check-x", "check this x")
	flags.Var(pathFlag(&f.checkP), "check-p", "check this projector")
	flags.Var(pathFlag(&f.checkPinv), "check-pinv", "check this pseudo-inverse")
	flags.Var(countFlag(&f.checkRank, 0), "check-rank", "check this rank")
	flags.Var(ratFlag(&f.options.Tolerance, "1e-6"), "tol", "the tolerance of the checks")
	addMemoryFlag(cmd, &f.options.MaxBytes)
	a.addMatrixFlags(cmd)
	return cmd
}

func addMemoryFlag(cmd *cobra.Command, target *int64) {
	cmd.Flags().Int64Var(target, "max-memory", defaultMaxMemory, "limit on the bytes for forming one exact matrix")
}

func (a *app) project(ctx context.Context, args []string, f projectFlags, claim certify.ProjectionClaim) error {
	if f.checkX != "" && len(args) < 2 {
		return usageErrorf("--check-x needs the right-hand side B")
	}
	matrix, b, err := a.readSystem(args)
	if err != nil {
		return err
	}
	if err := a.readClaim(&claim, f); err != nil {
		return err
	}
	f.options.Projector, f.options.Progress = !f.noProjector, a.progress()
	advice := ""
	if f.options.Projector && claim.P == nil && !f.options.Reference {
		advice = "leave P out with --no-projector, or "
	}
	m, n := matrix.Rows, len(matrix.Columns)
	if f.options.Projector || f.options.NullSpace || f.options.Reference || claim.P != nil {
		err = a.checkEntries(n, n, advice)
	}
	if err == nil && (f.options.PseudoInverse || f.options.Reference) {
		err = a.checkEntries(n, m, "")
	}
	if err != nil {
		return err
	}

	report, err := certify.CheckProjection(ctx, matrix, b, claim, f.options)
	if err != nil {
		return explainTooLarge(err, advice)
	}
	// What only a check needed is not shown.
	if !f.options.Projector {
		report.Exact.P = nil
	}
	if !f.options.PseudoInverse {
		report.Exact.PseudoInverse = nil
	}
	if len(report.Comparisons) > 0 {
		a.exit = exitCode(report.Verdict)
	}
	if a.json {
		return a.printProjectionJSON(report)
	}
	a.printProjection(report, m, len(args) > 1)
	return nil
}

// readSystem reads A and, if a second path is given, a b that fits it.
func (a *app) readSystem(paths []string) (matrix *rat.Sparse, b rat.Vector, err error) {
	if matrix, err = a.readSparse(paths[0]); err != nil || len(paths) == 1 {
		return matrix, b, err
	}
	var values []*big.Rat
	if values, err = a.readVector(paths[1]); err == nil && len(values) != matrix.Rows {
		advice := "b needs one entry for each row"
		if len(values) == len(matrix.Columns) {
			advice += ", so is the matrix transposed?"
		}
		err = fmt.Errorf("%s: b has length %d, but the matrix is %d×%d; %s", paths[1], len(values), matrix.Rows, len(matrix.Columns), advice)
	}
	return matrix, rat.NewVector(values), err
}

func (a *app) readClaim(claim *certify.ProjectionClaim, f projectFlags) (err error) {
	if f.checkX != "" {
		claim.X, err = a.readVector(f.checkX)
	}
	if f.checkP != "" && err == nil {
		claim.P, err = a.readMatrix(f.checkP)
	}
	if f.checkPinv != "" && err == nil {
		claim.PseudoInverse, err = a.readMatrix(f.checkPinv)
	}
	return err
}

// checkEntries refuses a dense result beyond --max-entries.
func (a *app) checkEntries(rows, cols int, advice string) error {
	if limit := a.reading.Limits.MaxEntries; limit > 0 && float64(rows)*float64(cols) > float64(limit) {
		return fmt.Errorf("a %d×%d result has more than %d entries; %sraise the limit with --max-entries", rows, cols, limit, advice)
	}
	return nil
}

func explainTooLarge(err error, advice string) error {
	if errors.Is(err, exactproj.ErrTooLarge) {
		return fmt.Errorf("%w; %sraise the limit with --max-memory", err, advice)
	}
	return err
}
