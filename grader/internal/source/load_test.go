package source

import (
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
)

type files map[string]string

func (f files) submission() Submission {
	tree := fstest.MapFS{}
	for name, text := range f {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return Submission{Files: tree}
}

func (f files) onDisk(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, f.submission().Files))
	return dir
}

// assertFault compares with "kind file:line" and some words of the message.
func assertFault(t *testing.T, err error, where, words string) {
	t.Helper()
	f, ok := errors.AsType[*Fault](err)
	require.True(t, ok, "not a fault: %v", err)
	assert.Equal(t, where, fmt.Sprintf("%s %s:%d", f.Finding.Kind, f.Finding.File, f.Finding.Line))
	assert.Contains(t, f.Finding.Message, words)
}

func TestLoadReadsTheRightFiles(t *testing.T) {
	const helper = "package util\nconst N = 1"
	uses := func(path string) string { return fmt.Sprintf("package b\nimport %q\nconst X = util.N", path) }
	for name, tc := range map[string]struct {
		files files
		want  []string
	}{
		"tests and droppings are ignored": {
			files{"a/b/b.go": "package b", "a/b/b_test.go": "?", "a/b/.#b.go": "?", "a/b/._b.go": "?", "a/b/_old.go": "?", "a/b/b.go~": "?", "a/b/b.s": "?"},
			[]string{"a/b/b.go"},
		},
		"a BOM and CRLF":            {files{"a/b/b.go": "\uFEFFpackage b\r\n\r\nconst X = 1\r\n"}, []string{"a/b/b.go"}},
		"a helper without a go.mod": {files{"a/b/b.go": uses("coursework/util"), "util/u.go": helper, "other/o.go": "?"}, []string{"a/b/b.go", "util/u.go"}},
		"the nearest go.mod": {
			files{"a/b/b.go": uses("x.org/hw/internal/util"), "a/go.mod": "module x.org/hw\ngo 1.99", "a/internal/util/u.go": helper},
			[]string{"a/b/b.go", "a/internal/util/u.go"},
		},
		"a copy of the kit is ignored": {
			files{"a/b/b.go": "package b\nimport \"lockstep/assignments/kit\"\nvar _ kit.Pad", "a/go.mod": "module lockstep", "a/assignments/kit/kit.go": "?"},
			[]string{"a/b/b.go"},
		},
		"constraints are decided once": {
			files{
				"a/b/b.go": "//go:build !race\npackage b", "a/b/r.go": "//go:build race\npackage b", "a/b/m.go": "//go:build ignore\npackage main",
				"a/b/c_linux.go": "package b", "a/b/c_windows.go": "package b",
			},
			[]string{"a/b/b.go", "a/b/c_linux.go"},
		},
		"refused imports are left to the rules": {
			files{"a/b/b.go": "package b\nimport (\"os\"; \"x.org/sync/v4\")\nvar _, _ = os.Args, sync.X"}, []string{"a/b/b.go"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := Load(tc.files.submission(), "a/b")
			require.NoError(t, err)
			assert.Equal(t, tc.want, slices.Sorted(maps.Keys(p.Texts())))
		})
	}
}

func TestLoadBlamesTheStudentsLine(t *testing.T) {
	only := func(text string) files { return files{"a/b/b.go": text} }
	many, much := files{}, files{}
	for i := range maxTotalBytes/MaxFileBytes + 1 {
		much[fmt.Sprintf("a/b/%d.go", i)] = "package b" + strings.Repeat(" ", MaxFileBytes-10)
	}
	for i := range maxFiles + 1 {
		many[fmt.Sprintf("a/b/%03d.go", i)] = "package b"
	}
	for name, tc := range map[string]struct {
		files        files
		where, words string
	}{
		"syntax":               {only("package b\r\n\r\nfunc f( {"), "build a/b/b.go:3", "expected"},
		"an empty file":        {only(""), "build a/b/b.go:1", "expected 'package'"},
		"types":                {only("package b\nvar X int = \"\"\nvar Y = z"), "build a/b/b.go:2", "a/b/b.go:3: undefined: z"},
		"a line directive":     {only("package b\n//line other.go:99\nvar X = /*line :7*/ y"), "build a/b/b.go:3", "undefined: y"},
		"a misspelt import":    {only("package b\nimport \"sync/atomics\""), "build a/b/b.go:2", "no package"},
		"a relative import":    {only("package b\nimport \"../util\""), "build a/b/b.go:2", "<module>/<folder>"},
		"a cycle":              {only("package b\nimport _ \"coursework/a/b\""), "build a/b/b.go:2", "a/b imports a/b"},
		"everything left out":  {only("//go:build race\npackage b"), "build a/b/b.go:1", "//go:build"},
		"in a helper":          {files{"a/b/b.go": "package b\nimport _ \"coursework/u\"", "u/u.go": "package u\n\nvar _ = y"}, "build u/u.go:3", "undefined"},
		"another's internals":  {files{"a/b/b.go": "package b\nimport _ \"coursework/c/internal\"", "c/internal/u.go": "package u"}, "build a/b/b.go:2", "Only code in c/"},
		"a program as helper":  {files{"a/b/b.go": "package b\nimport _ \"coursework\"", "m.go": "package main\nfunc main() {}"}, "build a/b/b.go:2", "package main"},
		"a huge file":          {only("package b" + strings.Repeat("\n", MaxFileBytes)), "limit a/b/b.go:0", "256 KB"},
		"too much code":        {much, "limit a/b/4.go:0", "1 MB"},
		"too many files":       {many, "limit a/b/000.go:0", "100 Go files"},
		"nesting without end":  {only("package b\nvar X = " + strings.Repeat("^", 2*maxNesting) + "1"), "limit a/b/b.go:2", "1000 levels"},
		"a name with a escape": {files{"a/b/\x1b.go": "package b"}, "build a/b/\x1b.go:0", "Rename"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Load(tc.files.submission(), "a/b")
			assertFault(t, err, tc.where, tc.words)
		})
	}
}

func TestAFolderWithoutSourceIsMissing(t *testing.T) {
	for _, f := range []files{{"x": ""}, {"a": ""}, {"a/b": ""}, {"a/b/b_test.go": "package b", "a/b/README.md": ""}} {
		_, err := Parse(Folder(f.onDisk(t)), "a/b")
		assert.ErrorIs(t, err, ErrMissing, "%v", f)
	}
}

func TestTheGoModMayLieAboveTheSubmission(t *testing.T) {
	dir := files{"go.mod": "\uFEFFmodule x.org/me\r\n", "hw/a/b/b.go": "package b\nimport _ \"x.org/me/hw/u\"", "hw/u/u.go": "package u"}.onDisk(t)
	p, err := Parse(Folder(filepath.Join(dir, "hw")), "a/b")
	require.NoError(t, err)
	assert.Equal(t, "package b\nimport _ \"lockstep/submission/u\"", string(p.Texts()["a/b/b.go"]))
	assert.Contains(t, string(p.Saved["a/b/b.go"]), "x.org/me/hw/u")
}

func TestLinksMayNotLeadOut(t *testing.T) {
	dir := files{"secret.go": "package b", "hw/own.txt": "package b", "hw/.git/config": "token", "hw/a/b/b.go": "package b"}.onDisk(t)
	link := func(target, name string) {
		if err := os.Symlink(filepath.Join(dir, target), filepath.Join(dir, "hw/a/b", name)); err != nil {
			t.Skip("this system makes no symbolic links:", err)
		}
	}
	link("hw/own.txt", "inside.go")
	link("nowhere", "dangling.go")
	p, err := Parse(Folder(filepath.Join(dir, "hw")), "a/b")
	require.NoError(t, err)
	assert.Len(t, p.Texts(), 2)

	link("secret.go", "outside.go")
	_, err = Parse(Folder(filepath.Join(dir, "hw")), "a/b")
	assertFault(t, err, "rule a/b/outside.go:0", "symbolic link")

	link("hw/.git/config", "git.go")
	_, err = Parse(Folder(filepath.Join(dir, "hw")), "a/b")
	assertFault(t, err, "rule a/b/git.go:0", "symbolic link")

	require.NoError(t, os.Symlink(dir, filepath.Join(dir, "hw/a/folder")))
	_, err = Parse(Folder(filepath.Join(dir, "hw")), "a/folder")
	assertFault(t, err, "rule a/folder:0", "symbolic link")
}

// FuzzParse holds that any text is the student's fault or loads with its lines in place, and with
// no directive that could move them.
func FuzzParse(f *testing.F) {
	f.Add("//go:build linux\n// +build linux\n\npackage b\n//line x.go:9\nimport _ `coursework/u`\n//go:norace\nfunc f() { /*line :1*/ }")
	f.Add("\uFEFFpackage b\r\nconst s = `\r\n//line x.go:9\r\n`")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Parse(files{"a/b/b.go": text, "u/u.go": "package u"}.submission(), "a/b")
		if fault, ok := errors.AsType[*Fault](err); ok {
			require.Contains(t, []report.Kind{report.KindBuild, report.KindLimit}, fault.Finding.Kind)
			return
		}
		require.NoError(t, err)
		loaded := p.Texts()["a/b/b.go"]
		require.Equal(t, strings.Count(text, "\n"), strings.Count(string(loaded), "\n"))
		file := token.NewFileSet().AddFile("b.go", -1, len(loaded))
		var s scanner.Scanner
		s.Init(file, loaded, nil, scanner.ScanComments)
		for pos, tok, literal := s.Scan(); tok != token.EOF; pos, tok, literal = s.Scan() {
			require.Equal(t, file.PositionFor(pos, false), file.PositionFor(pos, true))
			require.NotRegexp(t, "^//go:(build|norace)", literal)
		}
	})
}
