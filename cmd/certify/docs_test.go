package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	goBlock      = regexp.MustCompile("(?s)```go\n(.*?)```")
	localLink    = regexp.MustCompile(`\]\(([\w./-]+)[#)]`)
	shellWord    = regexp.MustCompile(`'[^']*'|\S+`)
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	texts := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		texts[filepath.Base(path)] = string(data)
	}
	return texts
}

// Every "console" block of the manual runs in a copy of testdata. Its output,
// standard error first, must match what the page shows; "..." matches anything.
func TestManualCommands(t *testing.T) {
	for name, text := range pages(t) {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(sample(""))))
			t.Chdir(dir)
			for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
				for _, step := range strings.Split("\n"+block[1], "\n$ ")[1:] {
					line, shown, _ := strings.Cut(step, "\n")
					pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(shown)), `\.\.\.`, ".*")
					require.Regexp(t, "(?s)^"+pattern+"$", strings.TrimSpace(runLine(t, line)), line)
				}
			}
		})
	}
}

func runLine(t *testing.T, line string) string {
	t.Helper()
	words := shellWord.FindAllString(strings.Replace(line, "go run ./cmd/certify", "certify", 1), -1)
	for i := range words {
		words[i] = strings.Trim(words[i], "'")
	}
	if words[0] == "cat" {
		data, err := os.ReadFile(words[1])
		require.NoError(t, err)
		return string(data)
	}
	require.Equal(t, "certify", words[0], "a console block may only run certify and cat")
	o := certifyRun(t, words[1:]...)
	return o.stderr + o.stdout
}

func TestManualLinks(t *testing.T) {
	for name, text := range pages(t) {
		dir := "../../docs"
		if name == "README.md" {
			dir = "../.."
		}
		for _, link := range localLink.FindAllStringSubmatch(text, -1) {
			_, err := os.Stat(filepath.Join(dir, link[1]))
			require.NoError(t, err, name)
		}
	}
}

// Every "go" block of the manual is an excerpt of a test or an Example.
func TestManualCode(t *testing.T) {
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	var tests strings.Builder
	require.NoError(t, filepath.WalkDir("../..", func(path string, _ os.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_test.go") {
			return err
		}
		data, err := os.ReadFile(path)
		tests.WriteString(squeeze(string(data)))
		return err
	}))
	for name, text := range pages(t) {
		for _, block := range goBlock.FindAllStringSubmatch(text, -1) {
			require.True(t, strings.Contains(tests.String(), squeeze(block[1])), "%s shows code that no test runs:\n%s", name, block[1])
		}
	}
}
