package gomodule

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"lockstep/grader/internal/source"
	"lockstep/grader/internal/toolchain"
)

// listed is a package as go list describes it. A package that is compiled again for a test is listed
// again, with the test's name in brackets after its import path.
type listed struct {
	ImportPath, Name, Dir string
	Standard, DepOnly     bool
	ForTest               string
	DefaultGODEBUG        string
	Module                *struct{ Path, Dir, GoVersion string }
	Error                 *struct{ Pos, Err string }

	Imports   []string
	ImportMap map[string]string

	GoFiles, CgoFiles, SFiles, HFiles, SysoFiles, EmbedFiles []string
	TestGoFiles, XTestGoFiles                                []string

	checked   *source.Package
	fault     error    // of checking it
	rewritten [][]byte // with nothing rejected
}

const listedFields = "ImportPath,Name,Dir,Standard,DepOnly,ForTest,DefaultGODEBUG,Module,Error,Imports,ImportMap," +
	"GoFiles,CgoFiles,SFiles,HFiles,SysoFiles,EmbedFiles,TestGoFiles,XTestGoFiles"

// path is the import path without the name of a test.
func (l *listed) path() string {
	importPath, _, _ := strings.Cut(l.ImportPath, " ")
	return importPath
}

// inModule gives the path of one of its files from the module's folder.
func (l *listed) inModule(name string) string {
	if !filepath.IsAbs(name) {
		name = filepath.Join(l.Dir, name)
	}
	inPackage, _ := filepath.Rel(l.Dir, name) // both are absolute
	importPath := l.path()
	if l.isExternalTest() {
		importPath = l.ForTest
	}
	return path.Join(".", strings.TrimPrefix(importPath, l.Module.Path), filepath.ToSlash(inPackage))
}

func (l *listed) isExternalTest() bool { return l.ForTest != "" && l.path() == l.ForTest+"_test" }

// graph is the packages that were asked for, their tests, and all that those import.
type graph struct {
	roots    []*listed
	packages map[string]*listed

	mu        sync.Mutex // for the rest, and for what is filled in of each package
	fset      *token.FileSet
	standard  types.Importer
	rewritten map[string]bool // by import path
}

func list(ctx context.Context, tools *toolchain.Toolchain, request Request) (*graph, error) {
	out, err := tools.List(ctx, request.Dir, slices.Concat([]string{"-e", "-deps", "-test", "-json=" + listedFields, "--"}, request.Patterns)...)
	if err != nil {
		return nil, err
	}
	g := &graph{packages: map[string]*listed{}, fset: token.NewFileSet(), rewritten: map[string]bool{}}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		l := new(listed)
		if err := decoder.Decode(l); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		if err := g.add(l); err != nil {
			return nil, err
		}
	}
	if len(g.packages) == 0 {
		return nil, fmt.Errorf("no package matches %s", strings.Join(request.Patterns, " "))
	}
	exports, err := tools.Exports(ctx, g.standardImports())
	g.standard = importer.ForCompiler(g.fset, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	return g, err
}

func (g *graph) add(l *listed) error {
	g.packages[l.ImportPath] = l
	g.rewritten[l.path()] = !l.Standard && !toolchain.IsEngine(l.path())
	hasTests := len(l.TestGoFiles)+len(l.XTestGoFiles) > 0
	switch {
	case l.DepOnly || l.ForTest != "" || l.Name == "main" && strings.HasSuffix(l.ImportPath, ".test"):
	case l.Error != nil && !hasTests && len(l.GoFiles) == 0:
		return errors.New(l.Error.Err)
	case !hasTests:
	case !g.rewritten[l.path()]:
		return fmt.Errorf("%s cannot be tested under the scheduler: neither the standard library nor Lockstep is rewritten", l.ImportPath)
	case l.Module == nil:
		return fmt.Errorf("%s is not a package of a module; name packages rather than files, in a folder with a go.mod", l.Dir)
	default:
		g.roots = append(g.roots, l)
	}
	return nil
}

// standardImports lists the standard packages that the others import.
func (g *graph) standardImports() []string {
	paths := map[string]bool{"testing": true}
	for _, l := range g.packages {
		for _, name := range l.Imports {
			if imported := g.packages[name]; !l.Standard && l.Module != nil && imported != nil && imported.Standard {
				paths[imported.path()] = true
			}
		}
	}
	delete(paths, "testing/internal/testdeps") // only go test's own main package imports it
	return slices.Sorted(maps.Keys(paths))
}
