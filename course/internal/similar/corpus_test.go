package similar

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"lockstep/assignments"
)

// corpus gives the solutions in testdata by name, as whole files.
func corpus(t testing.TB, id string) map[string]string {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/" + strings.ReplaceAll(id, "/", "-") + ".txtar")
	require.NoError(t, err)
	texts := map[string]string{}
	for _, f := range archive.Files {
		text := []byte("package " + path.Base(id) + "\n")
		for _, pkg := range []string{"math/bits", "runtime", "slices", "sync", "sync/atomic", "unsafe", "lockstep/assignments/kit"} {
			if bytes.Contains(f.Data, []byte(path.Base(pkg)+".")) {
				text = fmt.Appendf(text, "import %q\n", pkg)
			}
		}
		tidy, err := format.Source(append(text, f.Data...))
		require.NoError(t, err, f.Name)
		texts[f.Name] = string(tidy)
	}
	return texts
}

// solutionIn gives the files of an exercise under a folder of solutions as one, or "".
func solutionIn(t testing.TB, dir, id string) string {
	t.Helper()
	var imports, rest string
	for _, name := range assignments.GoFiles(os.DirFS(dir), id) {
		text, err := os.ReadFile(path.Join(dir, name))
		require.NoError(t, err)
		f, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
		require.NoError(t, err)
		end := f.Name.End()
		if len(f.Decls) > 0 {
			end = f.Decls[len(f.Decls)-1].End()
		}
		imports, rest = imports+string(text[f.Name.End()-1:end-1])+"\n", rest+string(text[end-1:])
	}
	if rest == "" {
		return ""
	}
	return "package " + path.Base(id) + "\n" + imports + rest
}

func starterFor(t testing.TB, id string) *starter {
	t.Helper()
	e, ok := assignments.BuiltIn().Find(id)
	require.True(t, ok, id)
	s, err := starterOf(&e)
	require.NoError(t, err)
	return s
}

// pairsAmong compares students who have one file each, and gives the similarities by "a+b".
func pairsAmong(given *starter, class map[string]string) map[string]float64 {
	var authors []*author
	for _, name := range slices.Sorted(maps.Keys(class)) {
		prints, _ := given.read(map[string][]byte{"a.go": []byte(class[name])})
		authors = append(authors, &author{solutions: []*solution{{Work: Work{ID: name}, prints: prints}}})
	}
	found := map[string]float64{}
	for _, p := range match(authors) {
		found[p.A.ID+"+"+p.B.ID] = p.Similarity
	}
	return found
}

var (
	deadStatements = []string{
		"if false { panic(%d) }", "_ = %d", "junk%[1]d := %[1]d; _ = junk%[1]d", "var junk%[1]d int; junk%[1]d++; _ = junk%[1]d",
		"if verbose { println(%d) }", "for junk := 0; junk < %d; junk++ { _ = junk * 2 }", "if 1 > 2 { junkTotal = %d }",
		"_ = junkHelper(%d)", "junkTotal += %d", "junkTrace(%d)", "for false { junkTotal -= %d }", "{ junk := []int{%d}; _ = len(junk) }",
	}
	deadDeclarations = []string{
		"const verbose = false", "var junkTotal int", "func junkTrace(n int) { if verbose { println(n) } }",
		"func junkHelper(n int) int { sum := 0; for i := range n { sum += i * i }; return sum }",
		"type junkList struct { items []int }", "func (l *junkList) Push(n int) { l.items = append(l.items, n) }",
		"func JunkSort(a []int) { for i := range a { for j := i; j > 0 && a[j] < a[j-1]; j-- { a[j], a[j-1] = a[j-1], a[j] } } }",
	}
)

// disguise copies a file by rule: new names, comments and layout, dead code, and declarations in another order.
func disguise(t testing.TB, given *starter, text string, random *rand.Rand) string {
	t.Helper()
	f, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	require.NoError(t, err)
	inserts := insertions(f, given, text, random)
	head, declarations := "package "+f.Name.Name+"\n", slices.Clone(deadDeclarations)
	for _, d := range f.Decls {
		var b strings.Builder
		for at := d.Pos(); at < d.End(); at++ {
			b.WriteString(inserts[at] + text[at-1:at])
		}
		if group, ok := d.(*ast.GenDecl); ok && group.Tok == token.IMPORT {
			head += text[d.Pos()-1:d.End()-1] + "\n"
		} else {
			declarations = append(declarations, strings.NewReplacer("\t", "  ", ", ", ",\n").Replace(withOtherComments(b.String())))
		}
	}
	random.Shuffle(len(declarations), func(i, j int) { declarations[i], declarations[j] = declarations[j], declarations[i] })
	return head + strings.Join(declarations, "\n\n") + "\n"
}

// insertions gives dead code and prefixes of names, by where they go.
func insertions(f *ast.File, given *starter, text string, random *rand.Rand) map[token.Pos]string {
	inserts, fixed := map[token.Pos]string{}, map[string]bool{"_": true, "init": true}
	for _, spec := range f.Imports {
		fixed[path.Base(strings.Trim(strings.Replace(spec.Path.Value, "/v2", "", 1), `"`))] = true
	}
	pad := func(list []ast.Stmt) {
		for _, s := range list {
			switch s.(type) {
			case *ast.CaseClause, *ast.CommClause:
			default:
				if random.IntN(3) == 0 {
					inserts[s.Pos()] = "\n// A step.\n" + fmt.Sprintf(deadStatements[random.IntN(len(deadStatements))], s.Pos()) + "\n\n"
				}
			}
		}
	}
	exported := map[string]bool{}
	for n := range ast.Preorder(f) {
		if spec, ok := n.(*ast.TypeSpec); ok {
			exported[spec.Name.Name] = true
		}
	}
	prefix := fmt.Sprintf("n%d_", random.IntN(1000))
	for n := range ast.Preorder(f) {
		switch n := n.(type) {
		case *ast.BlockStmt:
			pad(n.List)
		case *ast.StructType:
			inserts[n.Fields.Opening+1] += "\njunkField map[string]int\n"
		case *ast.Ident:
			ownType := exported[n.Name] && text[n.Pos()-2] != '.' && !given.api[n.Name]
			if ownType || !ast.IsExported(n.Name) && !fixed[n.Name] && types.Universe.Lookup(n.Name) == nil {
				inserts[n.Pos()] += prefix
			}
		}
	}
	return inserts
}

var stringOrComment = regexp.MustCompile(`"[^"\n]*"|//.*`)

func withOtherComments(text string) string {
	return stringOrComment.ReplaceAllStringFunc(text, func(match string) string {
		if match[0] == '"' {
			return match
		}
		return "/* Mine. */"
	})
}

// damage takes one bracket out of a file.
func damage(text string, random *rand.Rand) string {
	brackets := regexp.MustCompile(`[(){}]`).FindAllStringIndex(text, -1)
	at := brackets[random.IntN(len(brackets))][0]
	return text[:at] + text[at+1:]
}
