package source

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/types"
	"io"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"lockstep/assignments"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// library finds the packages that a program imports.
type library struct {
	program  *Program
	standard toolchain.Standard
	compiled types.Importer
	loaded   map[string]*types.Package
	refused  bool  // some import was not importable
	failure  error // of the toolchain; it must not pass for a type error
}

// errRefused makes the type checker go on without a package, and keep quiet about its uses.
var errRefused = errors.New("left for the rules to refuse")

// TypeCheck fills in the types of a program that [Parse] gave. Nothing bounds its time or memory.
func TypeCheck(standard toolchain.Standard, p *Program) error {
	exportData := func(path string) (io.ReadCloser, error) { return os.Open(standard.Exports[path]) }
	lib := &library{
		program: p, standard: standard, loaded: map[string]*types.Package{},
		compiled: importer.ForCompiler(p.Fset, "gc", exportData),
	}
	p.library = lib
	for _, pkg := range p.Packages {
		if err := lib.checkImports(pkg); err != nil {
			return err
		}
		complaints := lib.check(pkg, pkg.ImportPath())
		if lib.failure != nil {
			return lib.failure
		}
		if len(complaints) > 0 && path.Base(pkg.Dir) == exercise.FlawedFolder && Starters(p.own).Has(pkg.Dir) {
			return notTheStudents(compileFault("does not compile", complaints))
		}
		if len(complaints) > 0 {
			return compileFault("does not compile", complaints)
		}
	}
	return nil
}

// checkImports finds the imports that name nothing at all, such as a misspelt one.
func (l *library) checkImports(pkg *Package) error {
	for _, file := range pkg.Files {
		for _, spec := range file.Syntax.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			first, _, _ := strings.Cut(path, "/")
			at := l.program.Site(spec.Pos())
			switch own := l.loaded[path]; {
			case own != nil && own.Name() == "main":
				return fault(report.KindBuild, "does not compile", at, "This import is a program (package main), which cannot be imported.")
			case own != nil, path == "C", first == "lockstep", l.standard.Has(path):
			case strings.Index(first, ".") > 0: // someone else's module
			default:
				return fault(report.KindBuild, "no such package", at,
					"There is no package %q in the standard library or in your submission. "+
						"Import a package of your own as <module>/<folder>, where <module> is named in your go.mod, or is %q without one.",
					path, DefaultModule)
			}
		}
	}
	return nil
}

// check fills in the types of pkg.
func (l *library) check(pkg *Package, importPath string) []complaint {
	var errs []types.Error
	config := types.Config{
		GoVersion: toolchain.Language, Importer: l, Sizes: types.SizesFor("gc", runtime.GOARCH),
		Error: func(err error) {
			if e, ok := errors.AsType[types.Error](err); ok && !l.followsFromRefusal(e) {
				errs = append(errs, e)
			}
		},
	}
	var files []*ast.File
	for _, file := range pkg.Files {
		files = append(files, file.Syntax)
	}
	pkg.Info = newInfo()
	pkg.Types, _ = config.Check(importPath, l.program.Fset, files, pkg.Info) // Error has seen them all
	l.loaded[importPath] = pkg.Types
	return l.complaints(errs)
}

// followsFromRefusal also covers undefined names, since a package that is never loaded may go by
// another name than its path suggests, and calls that pass on the results of one of its functions.
func (l *library) followsFromRefusal(e types.Error) bool {
	return l.refused && (strings.Contains(e.Msg, errRefused.Error()) || strings.HasPrefix(e.Msg, "undefined: ") ||
		strings.Contains(e.Msg, "(unknown type)"))
}

// complaints puts errors in the order of the source. One that starts with a tab belongs to the one before.
func (l *library) complaints(errs []types.Error) []complaint {
	var all []complaint
	for _, e := range errs {
		at, text := l.program.Site(e.Pos), strings.ReplaceAll(e.Msg, job.SubmissionPrefix, "")
		if detail, ok := strings.CutPrefix(text, "\t"); ok && len(all) > 0 {
			all[len(all)-1].text += fmt.Sprintf(" (%s:%d: %s)", at.File, at.Line, detail)
		} else {
			all = append(all, complaint{at, text})
		}
	}
	slices.SortStableFunc(all, func(a, b complaint) int {
		return cmp.Or(cmp.Compare(a.at.File, b.at.File), cmp.Compare(a.at.Line, b.at.Line))
	})
	return all
}

// Import implements [types.Importer].
func (l *library) Import(path string) (pkg *types.Package, err error) {
	switch {
	case l.loaded[path] != nil:
		return l.loaded[path], nil
	case path == KitPath:
		pkg, err = l.importEmbedded(path)
	case Importable(path):
		pkg, err = l.compiled.Import(path)
	default:
		l.refused = true
		return nil, errRefused
	}
	l.failure = cmp.Or(l.failure, err)
	return pkg, err
}

// importEmbedded type-checks the kit or a starter.
func (l *library) importEmbedded(path string) (*types.Package, error) {
	own, err := parseInto(l.program.Fset, Submission{Files: assignments.Source(l.program.own)}, strings.TrimPrefix(path, "lockstep/"))
	if errors.Is(err, ErrMissing) {
		return nil, errors.New(path + " has no Go files") // not wrapped: it is not the student's that are missing
	} else if err == nil {
		err = own.CheckPackageName()
	}
	if err != nil {
		return nil, notTheStudents(err)
	}
	pkg := own.Solution()
	if complaints := l.check(pkg, path); len(complaints) > 0 {
		return nil, notTheStudents(compileFault("does not compile", complaints))
	}
	return pkg.Types, nil
}

func newInfo() *types.Info {
	return &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Instances:    map[*ast.Ident]types.Instance{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
		FileVersions: map[*ast.File]string{},
	}
}
