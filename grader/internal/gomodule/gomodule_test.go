//go:build slow

package gomodule

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/testjob"
	"lockstep/grader/internal/child"
	"lockstep/grader/internal/source"
	"lockstep/grader/internal/testrun"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
)

func TestModule(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/module.txtar")
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, txtar.Write(archive, dir))
	before := contents(t, dir)
	tools, err := toolchain.Open(t.Context())
	require.NoError(t, err)
	defer tools.Close()

	built, err := Build(t.Context(), tools, Request{Dir: dir, Patterns: []string{"./..."}})
	require.NoError(t, err)
	packages := map[string]Package{}
	for _, p := range built {
		packages[p.ImportPath] = p
	}
	assert.Equal(t, before, contents(t, dir), "no file of the module changes")
	assert.NotContains(t, packages, "demo/untested")

	for name, want := range map[string]report.Site{
		"demo/mistyped": {File: "mistyped/mistyped_test.go", Line: 5},
		"demo/unparsed": {File: "unparsed/unparsed_test.go", Line: 3},
		"demo/lacking":  {File: "lacking/lacking_test.go", Line: 6},
	} {
		var fault *source.Fault
		require.ErrorAs(t, packages[name].Fault, &fault, name)
		assert.Equal(t, want, fault.Finding.Site, name)
	}
	for _, name := range []string{"demo/internal/real", "demo/command", "demo/external"} {
		p := packages[name]
		require.NotEmpty(t, p.Binary, "%s: %v %v", name, p.Fault, p.Skip)
		for _, test := range p.Tests {
			t.Run(test, func(t *testing.T) { runAsWanted(t, p, test, before) })
		}
	}
	assert.Contains(t, packages["demo/internal/real"].Tests, "TestExternalSeesExports")

	_, err = Build(t.Context(), tools, Request{Dir: dir, Patterns: []string{"./missing"}})
	assert.ErrorContains(t, err, "missing")
}

func runAsWanted(t *testing.T, p Package, test string, files map[string]string) {
	program := testrun.Program{Binary: p.Binary, Config: child.Config{Limits: toolchain.DefaultLimits, Folder: p.Dir, Env: os.Environ()}}
	got, err := program.Run(t.Context(), testjob.Job{Name: test, Seed: 1, Effort: 0.05})
	require.NoError(t, err)
	status, words, site := wanted(files, test)
	require.Equal(t, status, got.Status, "%s %+v", got.Reason, got.Finding)
	switch status {
	case testjob.Skip:
		assert.Contains(t, got.Reason, words)
		assert.Equal(t, site, got.Site)
	case testjob.Fail:
		assert.EqualValues(t, words, got.Finding.Kind)
		assert.Equal(t, site, got.Finding.Site)
	case testjob.Pass:
		assert.True(t, got.Notes == nil || p.ImportPath == "demo/command", "only expvar needs a process for each schedule: %v", got.Notes)
	}
}

// wanted finds the comment `// want: STATUS WORDS` in a test.
func wanted(files map[string]string, test string) (status testjob.Status, words string, site report.Site) {
	for name, text := range files {
		before, rest, _ := strings.Cut(text, "func "+test+"(")
		body, _, _ := strings.Cut(rest, "\n}\n")
		if code, comment, ok := strings.Cut(body, "// want: "); ok {
			comment, _, _ = strings.Cut(comment, "\n")
			status, words, _ := strings.Cut(comment, " ")
			return testjob.Status(status), words, report.Site{File: name, Line: 1 + strings.Count(before+code, "\n")}
		}
	}
	return testjob.Pass, "", report.Site{}
}

func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(text)
		return err
	}))
	return files
}
