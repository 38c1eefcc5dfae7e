package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"strconv"

	"lockstep/grader/internal/blocks"
	"lockstep/grader/internal/source"
	"lockstep/grader/report"
)

// Ordinary is a package of any module, to which no course rules apply. Its rewritten text depends on
// nothing that imports it, so Go's build cache serves it to every test.
type Ordinary struct {
	Fset    *token.FileSet
	Package *source.Package
	Name    string // for the package clause
	// IsRewritten reports whether the package at an import path is rewritten too.
	IsRewritten func(path string) bool
	// Rejected has the compiler's complaints about an earlier rewriting. A function that holds one
	// gets a body that ends the test as a skip, so the tests that never call it still run.
	Rejected map[report.Site]string

	given map[types.Object]bool // variables that get their values from the linker
}

// ordinaryPrefix is the same for all packages, since they spell each other's generated names.
const ordinaryPrefix = "_ǁ"

// Files returns the rewritten text of each file, in order.
func (o Ordinary) Files() ([][]byte, error) {
	o.given = map[types.Object]bool{}
	state := newPackageState(o.Fset, o.Package, ordinaryPrefix, &blocks.Map{})
	state.isRewritten, state.imported, state.ordinary = o.IsRewritten, true, &o
	var texts [][]byte
	for _, file := range o.Package.Files {
		text, err := state.rewrite(file)
		if err != nil {
			return nil, fmt.Errorf("cannot rewrite %s: %w", file.Path, err)
		}
		texts = append(texts, text)
	}
	return texts, nil
}

// orRefusal renders the body of a declaration or, if that cannot be done, one that says why.
func (r *renderer) orRefusal(decl ast.Node, body func() string) (text string) {
	if r.ordinary == nil {
		return body()
	}
	first, last := r.lines.PositionFor(decl.Pos(), false).Line, r.lines.PositionFor(decl.End(), false).Line
	for line := first; line <= last && len(r.ordinary.Rejected) > 0; line++ {
		if reason, ok := r.ordinary.Rejected[report.Site{File: r.file.Path, Line: line}]; ok {
			return r.refusal(decl, line, reason)
		}
	}
	before := imports{maps.Clone(r.imports.needed), r.imports.added, r.imports.linked}
	defer func() {
		if fault := recover(); fault != nil {
			r.imports, r.scope = before, nil
			text = r.refusal(decl, first, fmt.Sprintf("Lockstep cannot rewrite this declaration (%v).", fault))
		}
	}()
	return body()
}

func (r *renderer) refusal(decl ast.Node, line int, reason string) string {
	// A blank variable with a type only asserts that some methods exist. One without is there for its effects.
	if spec, ok := decl.(*ast.ValueSpec); ok && (spec.Type != nil || !isBlank(spec.Names[0])) {
		return block(each(spec.Names, func(name *ast.Ident) string {
			if isBlank(name) {
				return ""
			}
			return r.sim("Lack", r.stateOf(r.pkg.Types.Path()), "&"+name.Name, strconv.Quote(reason))
		})...)
	}
	return block(r.mark(r.lines.LineStart(line))+r.sim("Refuse", strconv.Quote(reason)), "for {}")
}

// stateOf refers to the [sim.Package] of the package at path.
func (r *renderer) stateOf(path string) string {
	name := r.exportedAlias(path, "")
	if path != r.pkg.Types.Path() {
		name = r.qualified(path, name)
	}
	return "&" + name
}

// register declares the package's [sim.Package], which initialise sets up.
func (r *renderer) register(initialise string) string {
	args := []string{"func() " + initialise}
	for _, imported := range r.pkg.Types.Imports() {
		if path := imported.Path(); r.isRewritten(path) {
			args = append(args, r.stateOf(path))
		} else if path == "flag" {
			args = append(args, "&"+r.qualified(simPath, "Flags"))
		}
	}
	name := r.exportedAlias(r.pkg.Types.Path(), "")
	return sequence("var "+name+" "+r.qualified(simPath, "Package"), "func init() "+block(call(name+".Register", args...)))
}
