// Package rewrite turns a student's packages, or [Ordinary] ones, into ones that run under the controlled scheduler.
//
// The result means what the original does, has the same line numbers, and gives every type the
// same size and layout. It differs in four ways:
//
//   - It uses the stand-ins under checker/sim for whatever synchronises, waits or draws lots.
//   - Goroutines, channels, select and the order of maps are simulated.
//   - It reports blocks, guards, loop turns, allocations, and plain accesses to memory that can be shared.
//   - Package variables get their values, and init functions run, at the start of every run
//     rather than of the process. So rewritten code must be called inside a run.
//
// A file is rendered as its own text, with the parts that need it replaced.
package rewrite

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"lockstep/grader/internal/blocks"
	"lockstep/grader/internal/source"
)

// Program returns the rewritten files of p, by their paths relative to the submission. An error is
// the rewriter's fault, never the student's.
func Program(p *source.Program) (map[string][]byte, error) {
	files := map[string][]byte{}
	prefix, blockMap := unusedPrefix(p), blocks.Find(p)
	isStudents := func(path string) bool {
		return slices.ContainsFunc(p.Packages, func(pkg *source.Package) bool { return pkg.Types.Path() == path })
	}
	for _, pkg := range p.Packages {
		state := newPackageState(p.Fset, pkg, prefix, blockMap)
		state.isRewritten, state.imported, state.asides = isStudents, pkg != p.Solution(), p.Asides
		for _, file := range pkg.Files {
			text, err := state.rewrite(file)
			if err == nil {
				_, err = parser.ParseFile(token.NewFileSet(), file.Path, text, parser.SkipObjectResolution)
			}
			if err != nil {
				return nil, fmt.Errorf("cannot rewrite %s: %w", file.Path, err)
			}
			files[file.Path] = text
		}
	}
	return files, nil
}

// packageState is what the files of one package share.
type packageState struct {
	fset   *token.FileSet
	pkg    *source.Package
	info   *types.Info
	blocks *blocks.Map

	isRewritten func(path string) bool
	imported    bool              // by other rewritten packages
	ordinary    *Ordinary         // nil for a solution
	asides      map[ast.Stmt]bool // see [source.Program.Asides]

	prefix       string // of every generated name
	names        int    // generated so far
	sharedLocals map[*types.Var]bool
	initialisers map[ast.Expr]string     // the function that assigns each package-level value
	inits        []string                // the new names of the init functions
	loopCells    map[types.Object]string // see [renderer.oneForAllTurns]
}

func newPackageState(fset *token.FileSet, pkg *source.Package, prefix string, blockMap *blocks.Map) *packageState {
	return &packageState{
		fset: fset, pkg: pkg, info: pkg.Info, prefix: prefix, blocks: blockMap,
		sharedLocals: findSharedLocals(pkg),
		initialisers: map[ast.Expr]string{},
		loopCells:    map[types.Object]string{},
	}
}

// renderer renders one file.
type renderer struct {
	*packageState
	file      *source.File
	lines     *token.File
	parents   map[ast.Node]ast.Node
	jumps     map[jump]bool
	imports   imports
	linknames map[string]string
	scope     *scope
}

func (p *packageState) rewrite(file *source.File) (text []byte, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v", fault)
		}
	}()
	r := &renderer{
		packageState: p, file: file,
		lines:     p.fset.File(file.Syntax.Pos()),
		parents:   findParents(file.Syntax),
		jumps:     findJumps(file.Syntax, p.info),
		linknames: findLinknames(file.Syntax),
		imports:   imports{needed: map[importUse]bool{}},
	}
	return resolveMarks(r.wholeFile()), nil
}

func (r *renderer) wholeFile() string {
	syntax := r.file.Syntax
	var decls []string
	for _, decl := range syntax.Decls {
		decls = append(decls, r.declaration(decl))
	}
	if r.file == r.pkg.Files[len(r.pkg.Files)-1] {
		decls = append(decls, r.reset())
	}
	// The imports come last, when it is known which of them are needed.
	return r.header() + "\n" + r.importDecls() + strings.Join(decls, "\n") + "\n"
}

func (r *renderer) header() string {
	if r.ordinary != nil {
		return "package " + r.ordinary.Name // its constraints have done their work
	}
	return r.source(r.file.Syntax.FileStart, r.file.Syntax.Name.End())
}

// fresh returns a name that nothing else has.
func (p *packageState) fresh() string {
	p.names++
	return p.prefix + strconv.Itoa(p.names)
}

// unusedPrefix returns a string that occurs nowhere in p, so that names made with it can neither
// collide nor be shadowed.
func unusedPrefix(p *source.Program) string {
	prefix := "_ls"
	occurs := func(f *source.File) bool { return strings.Contains(string(f.Text), prefix) }
	for _, pkg := range p.Packages {
		for slices.ContainsFunc(pkg.Files, occurs) {
			prefix += "x"
		}
	}
	return prefix
}

func findParents(file *ast.File) map[ast.Node]ast.Node {
	parents := map[ast.Node]ast.Node{}
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		if len(stack) > 0 {
			parents[n] = stack[len(stack)-1]
		}
		return true
	})
	return parents
}
