package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactlp/exactlp/certify"
	"github.com/exactlp/exactlp/certify/formats/certificate"
	"github.com/exactlp/exactlp/certify/proof"
)

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "verify MODEL CERT",
		GroupID: groupLP,
		Short:   "Verify a certificate against your own model file",
		Long: `Verify checks a certificate by adding, multiplying and comparing exact numbers.
It runs no solver. The verdict is exact (exit 0) or refuted (exit 1); refuted
means that the certificate is wrong, not that its status is.`,
		Example: `  certify solve model.mps --cert proof.json
  certify verify model.mps proof.json`,
		Args: arguments(2, 2),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.verify(ctx, args[0], args[1]) }),
	}
	a.addModelFlags(cmd)
	return cmd
}

type verifyJSON struct {
	Verdict string `json:"verdict"`
	provedJSON
	Reason  string `json:"reason"`
	Numbers string `json:"numbers"`
}

func (a *app) verify(ctx context.Context, modelPath, certPath string) error {
	file, err := readFile(a, certPath, certificate.Parse)
	if err != nil {
		if modelPath != "-" && a.isCertificate(modelPath) {
			return usageErrorf("%s is a certificate; give the model first and the certificate second", modelPath)
		}
		return err
	}
	a.reading.Numbers = file.Numbers
	m, err := a.readModel(modelPath)
	if err != nil {
		return err
	}
	c, err := file.Bind(m)
	if err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}

	subject := "model"
	if c.Relaxed && m.HasIntegers() {
		subject = "relaxation"
	}
	verdict, reason := certify.Exact, fmt.Sprintf("the certificate proves the status %s for the %s", c.Status, subject)
	if err := proof.Verify(m, c); err != nil {
		verdict, reason, c = certify.Refuted, "the certificate is wrong: "+err.Error(), nil
	}
	if a.exit = exitCode(verdict); a.json {
		return a.printJSON(verifyJSON{verdict.String(), newProvedJSON(c), reason, file.Numbers.String()})
	}
	a.printf("%s: %s\n", a.verdictWord(verdict), printable(reason))
	a.printProved(c)
	a.field("read", "%s", readingText(file.Numbers))
	return nil
}

func (a *app) isCertificate(path string) bool {
	_, err := readFile(a, path, certificate.Parse)
	return err == nil
}
