package source

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path"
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
	standard map[string]*types.Package
	loaded   map[string]*types.Package
	refused  bool  // some import was not importable
	failure  error // of ours; it must not pass for a type error
}

// sizes are the same on every machine, as build constraints are.
var sizes = types.SizesFor("gc", "amd64")

// errRefused makes the type checker go on without a package, and keep quiet about its uses.
var errRefused = errors.New("left for the rules to refuse")

// TypeCheck fills in the types of a program that [Parse] gave. Nothing bounds its time or memory.
func TypeCheck(p *Program) error {
	lib := &library{program: p, standard: map[string]*types.Package{}, loaded: map[string]*types.Package{}}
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
		if len(complaints) > 0 && !p.PartlyTyped() {
			return compileFault("does not compile", complaints)
		}
	}
	return nil
}

// PartlyTyped reports whether [TypeCheck] met an import that the rules refuse. Any complaint about
// types may then be made up, so none is made.
func (p *Program) PartlyTyped() bool { return p.library.refused }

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
			case own != nil, path == "C", first == "lockstep", isStandard(path):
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
		GoVersion: toolchain.Language, Importer: l, Sizes: sizes,
		Error: func(err error) {
			if e, ok := errors.AsType[types.Error](err); ok {
				errs = append(errs, e)
			}
		},
	}
	var files []*ast.File
	for _, file := range pkg.Files {
		files = append(files, file.Syntax)
	}
	pkg.Info = NewInfo()
	pkg.Types, _ = config.Check(importPath, l.program.Fset, files, pkg.Info) // Error has seen them all
	l.loaded[importPath] = pkg.Types
	return l.complaints(errs)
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
		pkg, err = l.importStandard(path)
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

// NewInfo has every map that the rewriter reads.
func NewInfo() *types.Info {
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
