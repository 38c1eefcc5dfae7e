package lockstep

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func readAll(t *testing.T, files fs.FS, root string) map[string]string {
	t.Helper()
	texts := map[string]string{}
	require.NoError(t, fs.WalkDir(files, root, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(files, name)
		texts[name] = string(text)
		return err
	}))
	return texts
}

// squeezed drops comments and layout, so that a copy is found in Go, in a script or in a handout.
func squeezed(text string) string {
	var code strings.Builder
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "//")
		code.WriteString(strings.Join(strings.Fields(line), ""))
	}
	return code.String()
}

func TestNoSolutionIsEmbedded(t *testing.T) {
	const telling = 70 // characters; a shorter body can be written alike by chance
	embedded := readAll(t, Source, ".")
	for name, text := range embedded {
		assert.NotContains(t, strings.Split(name, "/"), "reference")
		embedded[name] = squeezed(text)
	}
	bodies := 0
	for name, text := range readAll(t, os.DirFS("."), "reference") {
		if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || strings.Contains(name, "/warmup/") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, 0)
		require.NoError(t, err)
		for _, declaration := range file.Decls {
			f, ok := declaration.(*ast.FuncDecl)
			if !ok || f.Body == nil {
				continue
			}
			body := squeezed(text[f.Body.Pos()-file.FileStart : f.Body.End()-file.FileStart])
			if len(body) < telling {
				continue
			}
			bodies++
			for other, code := range embedded {
				assert.False(t, strings.Contains(code, body), "%s holds %s of %s", other, f.Name, name) //nolint:testifylint // NotContains would print both
			}
		}
	}
	assert.Positive(t, bodies)
}

func isOfATest(name string) bool {
	return strings.HasSuffix(name, "_test.go") || strings.Contains(name, "/testdata/")
}

func TestAllSourceButTheTestsIsEmbedded(t *testing.T) {
	embedded := readAll(t, Source, ".")
	for name := range embedded {
		assert.False(t, isOfATest(name), "a pattern in embed.go takes %s", name)
	}
	roots, err := Source.ReadDir(".")
	require.NoError(t, err)
	for _, root := range roots {
		if root.Name() == "cmd" || root.Name() == "docs" { // students get only a part of these
			continue
		}
		for name := range readAll(t, os.DirFS("."), root.Name()) {
			_, found := embedded[name]
			needless := isOfATest(name) || strings.HasPrefix(path.Base(name), ".") || !InEveryCopy(name) && !strings.HasPrefix(name, "assignments/")
			assert.True(t, found || needless, "no pattern in embed.go takes %s", name)
		}
	}
}

// A pattern that takes nothing does not compile.
func TestEveryPatternTakesAFileThatStudentsHave(t *testing.T) {
	text, err := Source.ReadFile("embed.go")
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		if patterns, ok := strings.CutPrefix(line, "//go:embed "); ok {
			for pattern := range strings.FieldsSeq(patterns) {
				names, err := fs.Glob(Source, pattern)
				require.NoError(t, err)
				assert.True(t, slices.ContainsFunc(names, InEveryCopy), pattern)
			}
		}
	}
}

func TestEverythingThatAChildImportsIsEmbedded(t *testing.T) {
	for name, text := range readAll(t, Source, ".") {
		if path.Ext(name) != ".go" {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if dir, own := strings.CutPrefix(imported, "lockstep/"); own {
				_, err := fs.Stat(Source, dir)
				assert.NoError(t, err, "imported by %s", name)
				assert.True(t, !InEveryCopy(name) || InEveryCopy(dir+"/a.go"), "students get %s, but not %s", name, dir)
			}
		}
	}
}
