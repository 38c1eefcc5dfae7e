package assignments

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/internal/exercise"
)

// The files that name the modules which a course's tests may import.
const (
	ModuleFile = Folder + "/go.mod"
	SumFile    = Folder + "/go.sum"
)

// test is a [[test]] of an exercise.toml, as it is written.
type test struct {
	Name   string   `toml:"name"`
	Points *float64 `toml:"points"`
	Hidden bool     `toml:"hidden"`
}

// byTests reads the rest of a definition that has tests.
func (doc *document) byTests(d definition, files testFiles, e *exercise.Exercise) {
	lines := doc.lines()
	for _, key := range []string{"family", "wants_schedule", "sequential", "safety", "options", "limits", "promise.0"} {
		if lines[key] > 0 {
			doc.fail(key, "an exercise with a [[test]] is graded by its tests alone; remove %s", strings.TrimSuffix(key, ".0"))
		}
	}
	if d.Allows == nil {
		d.Allows = []string{"everything"}
	}
	e.Allows = doc.primitives("allows", d.Allows).Without(doc.primitives("forbids", d.Forbids)...)
	e.Imports, e.Options, e.Points = d.Imports, json.RawMessage("{}"), &exercise.Points{}
	for _, name := range d.Imports {
		if first, _, _ := strings.Cut(name, "/"); !importPath.MatchString(name) || slices.Contains([]string{"C", "lockstep", "testing"}, first) {
			doc.fail("imports", "a solution cannot import %q; name packages of the standard library, or of a module in %s", name, ModuleFile)
		}
	}
	declared, readable := files.tests()
	if !readable {
		return // [testFiles.mistake] says where
	}
	for i, written := range d.Tests {
		e.Promises = append(e.Promises, doc.test("test."+strconv.Itoa(i), written, declared, d.Tests[:i]))
	}
	for _, name := range slices.Sorted(maps.Keys(declared)) {
		if !slices.ContainsFunc(d.Tests, func(t test) bool { return t.Name == name }) {
			doc.fail("test.0", "%s in %s has no [[test]]; give it one, with points = 0 if it is only practice", name, path.Base(declared[name]))
		}
	}
}

var importPath = regexp.MustCompile(`^\w[\w.~/-]*$`)

func (doc *document) test(key string, written test, declared map[string]string, earlier []test) exercise.Promise {
	p := exercise.Promise{Check: exercise.Tests, Property: exercise.Property(written.Name), Hidden: written.Hidden}
	switch file := path.Base(declared[written.Name]); {
	case len(declared) == 0:
		doc.fail(key+".name", "no _test.go file beside this one has a test; add one with func TestName(t *testing.T)")
	case declared[written.Name] == "":
		doc.fail(key+".name", "no _test.go file beside this one has the test %q; %s", written.Name, suggest(written.Name, slices.Sorted(maps.Keys(declared))))
	case slices.ContainsFunc(earlier, func(t test) bool { return t.Name == written.Name }):
		doc.fail(key+".name", "the test %s is listed twice; remove one", written.Name)
	case written.Hidden && !exercise.IsHidden(file):
		doc.fail(key+".hidden", "students get %s, which holds %s; move it to a file with hidden in its name, such as hidden_test.go", file, written.Name)
	case !written.Hidden && exercise.IsHidden(file):
		doc.fail(key+".name", "students do not get %s, which holds %s; add hidden = true, or move it", file, written.Name)
	}
	if written.Points == nil {
		doc.fail(key+".name", "the test needs its points, such as points = 2")
	} else {
		p.Points = doc.number(key+".points", *written.Points, 0, mostPoints)
	}
	return p
}

// testFiles are those in the folder of an exercise.
type testFiles struct {
	files fs.FS
	dir   string
}

func (t testFiles) sources() []string {
	names, _ := fs.Glob(t.files, path.Join(t.dir, "*_test.go")) // an id holds no pattern
	return slices.DeleteFunc(names, isLitter)
}

func (t testFiles) parse(positions *token.FileSet, name string) (*ast.File, error) {
	text, err := fs.ReadFile(t.files, name)
	if err != nil {
		return nil, err
	}
	return parser.ParseFile(positions, name, text, parser.ParseComments|parser.SkipObjectResolution)
}

var testName = regexp.MustCompile(`^Test(\P{Ll}|$)`)

func isTest(decl ast.Decl) bool {
	f, ok := decl.(*ast.FuncDecl)
	return ok && f.Recv == nil && testName.MatchString(f.Name.Name) && f.Name.Name != "TestMain"
}

// tests gives the file of each test, by its name.
func (t testFiles) tests() (files map[string]string, readable bool) {
	files = map[string]string{}
	for _, name := range t.sources() {
		syntax, err := t.parse(token.NewFileSet(), name)
		if err != nil {
			return nil, false
		}
		for _, decl := range syntax.Decls {
			if isTest(decl) {
				files[decl.(*ast.FuncDecl).Name.Name] = name
			}
		}
	}
	return files, true
}

// mistake finds one that the compiler would miss, or that keeps the tests from being listed.
func (t testFiles) mistake() error {
	if names := slices.DeleteFunc(GoFiles(t.files, t.dir), func(name string) bool { return !exercise.IsHidden(path.Base(name)) }); len(names) > 0 {
		return fmt.Errorf("%s: only tests and their data can be hidden; end its name with _test.go, or take hidden out of it", names[0])
	}
	for _, name := range t.sources() {
		positions := token.NewFileSet()
		syntax, err := t.parse(positions, name)
		if err != nil {
			return err
		}
		if line := constraintLine(positions, syntax); line > 0 && slices.ContainsFunc(syntax.Decls, isTest) {
			return fmt.Errorf("%s:%d: a graded test must be built on every machine; remove this line", name, line)
		}
		for _, declared := range Declared(syntax) {
			if types.Universe.Lookup(declared.Name) != nil && !strings.HasSuffix(syntax.Name.Name, "_test") {
				return fmt.Errorf("%s:%d: this would replace Go's own %s in a student's code too; rename it", name, positions.Position(declared.Pos()).Line, declared.Name)
			}
		}
	}
	return nil
}

// constraintLine is that of the file's //go:build, or 0.
func constraintLine(positions *token.FileSet, file *ast.File) int {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if comment.Pos() < file.Package && constraint.IsGoBuild(comment.Text) {
				return positions.Position(comment.Pos()).Line
			}
		}
	}
	return 0
}

// Declared lists the names that a file gives its package.
func Declared(file *ast.File) (names []*ast.Ident) {
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			if n.Recv == nil {
				names = append(names, n.Name)
			}
		case *ast.TypeSpec:
			names = append(names, n.Name)
		case *ast.ValueSpec:
			names = append(names, n.Names...)
		default:
			return true
		}
		return false
	})
	return names
}
