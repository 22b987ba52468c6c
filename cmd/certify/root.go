package main

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

// The groups of commands in the help.
const (
	groupLP      = "lp"
	groupMethods = "methods"
	groupTesting = "testing"
)

func (a *app) commands() map[string]func() *cobra.Command {
	return map[string]func() *cobra.Command{
		"check": a.checkCommand, "solve": a.solveCommand, "verify": a.verifyCommand, "batch": a.batchCommand,
		"project": a.projectCommand, "bracket": a.bracketCommand, "separate": a.separateCommand,
		"center": a.centerCommand, "biproject": a.biprojectCommand, "bound": a.boundCommand,
		"generate": a.generateCommand, "audit": a.auditCommand,
	}
}

// rootCommand sets up a command line. If that starts with a command, it leaves the
// others out, as setting up their flags would slow a small check.
func (a *app) rootCommand(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "certify",
		Short: "Turn a floating-point answer into an exact proof or a refutation",
		Long: `certify turns a floating-point answer into an exact proof or a refutation.

Exit codes: 0 exact or certified, 1 refuted, 2 bad input or usage, 3 undecided.
A file named - is standard input. Compressed files are recognised by content.`,
		Example: `  certify check model.mps highs.sol
  certify solve model.lp --cert proof.json
  certify verify model.lp proof.json`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
				return usageErrorf("unknown command %q; did you mean %s?", args[0], strings.Join(near, " or "))
			}
			return usageErrorf("unknown command %q", args[0])
		},
		SuggestionsMinimumDistance: 2,
		RunE:                       func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	root.SetUsageFunc(printUsage)
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })
	root.AddGroup(
		&cobra.Group{ID: groupLP, Title: "Linear programs:"},
		&cobra.Group{ID: groupMethods, Title: "Matrices and methods:"},
		&cobra.Group{ID: groupTesting, Title: "Testing other solvers:"},
	)
	a.addCommonFlags(root)
	root.SetArgs(args)
	commands := a.commands()
	if len(args) > 0 && commands[args[0]] != nil {
		root.AddCommand(commands[args[0]]())
		return root
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	refuseUnknownTopics(root)
	return root
}

// refuseUnknownTopics makes "help nope" and "completion nope" errors, for which
// cobra would print some help and succeed.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				topic, rest, _ := root.Find(args)
				if topic == root {
					return root.Args(root, rest)
				}
				return nil
			}
		case "completion":
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error {
				return usageErrorf("name the shell: bash, zsh, fish or powershell")
			}
		}
	}
}

// release is set by the linker for release archives.
var release string

// version returns the module's version, or else the commit that was built.
func version() string {
	if release != "" {
		return release
	}
	info, ok := debug.ReadBuildInfo()
	if ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "(devel)"
}

// A usageError is a fault in the command line rather than in a file.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// arguments requires between least and most positional arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return usageErrorf("expected 'certify %s', but got %s", cmd.Use, count(len(args), "argument"))
		}
		return nil
	}
}
