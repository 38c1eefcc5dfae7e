//go:build slow

package rewrite

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
)

var (
	seed      = flag.Uint64("seed", 1, "seed of the generated statements")
	generated = flag.Int("generated", 100, "how many statements to generate")
)

// The packages under testdata have a type Cases, each of whose methods is a small program. One
// build runs them all under many schedules, with the race detector on.
func TestPrograms(t *testing.T) {
	files := testdata(t)
	submission := source.Submission{Files: files, ImportPath: "lockstep/grader/internal/rewrite/testdata"}
	programs := map[string]*source.Program{}
	// A helper package is rewritten alike for each of its importers, so they can share a build.
	for _, dir := range []string{"chance", "faulty", "made", "same"} {
		var err error
		programs[dir], err = source.Load(submission, dir)
		require.NoError(t, err)
	}
	outcomes := runDriver(t, files, programs)
	for dir, cases := range outcomes {
		require.NotEmpty(t, cases, dir)
	}

	t.Run("rewritten code gives what the original does, and has no false race", func(t *testing.T) {
		for name, want := range outcomes["original"] {
			assert.Equal(t, want, outcomes["same"][name], name)
		}
	})
	t.Run("a fault is found at its line", func(t *testing.T) {
		for name, got := range outcomes["faulty"] {
			want := expectation(t, programs["faulty"], name)
			prefix := fmt.Sprintf("%s:%d: %s", want.file, want.line, want.text)
			found := slices.ContainsFunc(got, func(s string) bool { return strings.HasPrefix(s, prefix) || s == want.text })
			assert.True(t, found, "%s: want %q among %q", name, prefix, got)
		}
	})
	for dir, rule := range map[string]string{
		"chance": "chance is repeatable and reaches every outcome",
		"made":   "allocations are reported by name",
	} {
		t.Run(rule, func(t *testing.T) {
			for name, got := range outcomes[dir] {
				assert.Equal(t, strings.Split(expectation(t, programs[dir], name).text, " | "), got, name)
			}
		})
	}
}

// testdata returns that folder, with the files that cannot lie in it as Go.
func testdata(t *testing.T) fstest.MapFS {
	files := fstest.MapFS{"same/generated.go": {Data: []byte(generatedCases(*seed, *generated))}}
	names, err := fs.Glob(os.DirFS("testdata"), "*/*.go*")
	require.NoError(t, err)
	for _, name := range names {
		text, err := os.ReadFile(filepath.Join("testdata", name))
		require.NoError(t, err)
		files[strings.TrimSuffix(name, ".txt")] = &fstest.MapFile{Data: text} // gofmt leaves a .txt alone
	}
	return files
}

// runDriver returns the different outcomes by package and case.
func runDriver(t *testing.T, originals fstest.MapFS, programs map[string]*source.Program) (outcomes map[string]map[string][]string) {
	dir := t.TempDir()
	replace := map[string]string{}
	put := func(path string, text []byte) {
		if replace[path] == "" {
			replace[path] = filepath.Join(dir, strconv.Itoa(len(replace))+".go")
		}
		require.NoError(t, os.WriteFile(replace[path], text, 0o600))
	}
	for name, file := range originals {
		put(filepath.Join("testdata", name), file.Data)
	}
	for _, p := range programs {
		files, err := Program(p)
		require.NoError(t, err)
		for name, text := range files {
			put(filepath.Join("../../../submission", name), text)
		}
	}
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": replace})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "overlay.json"), overlay, 0o600))

	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", "run", "-trimpath", "-overlay", filepath.Join(dir, "overlay.json"), "./testdata/driver")
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	require.NoError(t, err, stderr.String())
	require.NoError(t, json.Unmarshal(out, &outcomes), "rewritten code must print nothing")
	return outcomes
}

type wanted struct {
	file, text string
	line       int
}

// expectation finds the comment `// want: …` in a case.
func expectation(t *testing.T, p *source.Program, name string) wanted {
	for _, file := range p.Solution().Files {
		for _, decl := range file.Syntax.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && function.Name.Name == name {
				first, last := p.Site(function.Pos()).Line, p.Site(function.End()).Line
				for i, line := range strings.Split(string(file.Text), "\n")[first-1 : last] {
					if _, text, ok := strings.Cut(line, "// want: "); ok {
						return wanted{file.Path, text, first + i}
					}
				}
			}
		}
	}
	require.FailNow(t, name+" does not say what it wants")
	return wanted{}
}
