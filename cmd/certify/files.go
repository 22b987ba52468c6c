package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/internal/safefile"
)

// readFile opens path, or standard input for "-", and hands it to parse with the
// options that the flags ask for.
func readFile[T any](a *app, path string, parse func(io.Reader, input.Options) (T, error)) (T, error) {
	var none T
	options := a.reading
	options.Name, options.Warn = path, a.warn
	if path == "-" {
		if a.usedStdin {
			return none, usageErrorf("only one file can be standard input")
		}
		a.usedStdin, options.Name = true, "standard input"
		if f, ok := a.stdin.(*os.File); ok {
			a.noteInput(f)
		}
		return parse(a.stdin, options)
	}
	f, err := os.Open(path)
	if err != nil {
		if onPath, ok := errors.AsType[*fs.PathError](err); ok {
			err = onPath.Err
		}
		return none, &input.Error{File: path, Err: err}
	}
	defer func() { _ = f.Close() }()
	a.noteInput(f)
	return parse(f, options)
}

func (a *app) noteInput(f *os.File) {
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		a.inputs = append(a.inputs, info)
	}
}

// checkOutputs refuses output paths that name an input or each other. Commands
// call it after reading and before long work. Empty paths are ignored.
func (a *app) checkOutputs(paths ...string) error {
	for i, path := range paths {
		if path == "" {
			continue
		}
		if path == "-" {
			return usageErrorf("standard output carries the report; name a file instead of -")
		}
		if info, err := os.Stat(path); err == nil && slices.ContainsFunc(a.inputs, func(in fs.FileInfo) bool { return os.SameFile(in, info) }) {
			return usageErrorf("%s is an input; choose another name for the output", path)
		}
		for _, other := range paths[:i] {
			if other != "" && safefile.Same(path, other) {
				return usageErrorf("%s is named for two outputs", path)
			}
		}
	}
	return nil
}

// writeFile writes a whole output file or none, and never over an input. An
// empty path writes nothing.
func (a *app) writeFile(ctx context.Context, path string, fill func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	if err := a.checkOutputs(path); err != nil {
		return err
	}
	return safefile.Write(ctx, path, fill)
}
