package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify/formats/certificate"
	"github.com/exactlp/exactlp/certify/formats/vipr"
	"github.com/exactlp/exactlp/certify/lp"
)

// proofFiles are the paths to which a proof is to be written.
type proofFiles struct{ cert, vipr string }

func (f *proofFiles) add(cmd *cobra.Command) {
	cmd.Flags().Var(pathFlag(&f.cert), "cert", "write the certificate, for 'certify verify'")
	cmd.Flags().Var(pathFlag(&f.vipr), "vipr", "write the proof as VIPR, for an outside checker")
}

// writeProof writes the files that c, which may be nil, can fill.
func (a *app) writeProof(ctx context.Context, f proofFiles, m *lp.Model, c *lp.Certificate) error {
	if c == nil {
		for _, path := range []string{f.cert, f.vipr} {
			if path != "" {
				a.warn(path + " was not written: no status was proved")
			}
		}
		return nil
	}
	c.Numbers = a.reading.Numbers
	if err := a.writeFile(ctx, f.cert, func(w io.Writer) error { return certificate.Write(w, m, c) }); err != nil {
		return err
	}
	if f.vipr != "" && c.Status == lp.Unbounded {
		a.warn(f.vipr + " was not written: " + vipr.ErrUnbounded.Error())
		return nil
	}
	return a.writeFile(ctx, f.vipr, func(w io.Writer) error { return vipr.Write(w, m, c) })
}
