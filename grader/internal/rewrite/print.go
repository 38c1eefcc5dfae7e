package rewrite

import (
	"go/ast"
	"go/types"
	"hash/crc32"
	"strings"

	"lockstep/grader/internal/source"
)

// Print is a statement that only prints.
type Print struct {
	Statement *ast.ExprStmt
	// Name is made of its text and its function's name, so it outlasts edits around it.
	Name uint16
	// Steps says that its arguments call or receive something, and so may take steps.
	Steps bool
}

// Prints lists those of a program that has been type-checked.
func Prints(p *source.Program) (prints []Print) {
	for _, pkg := range p.Packages {
		r := &renderer{packageState: &packageState{info: pkg.Info}}
		for _, file := range pkg.Files {
			for _, decl := range file.Syntax.Decls {
				prints = append(prints, r.printsIn(decl)...)
			}
		}
	}
	return prints
}

func (r *renderer) printsIn(decl ast.Decl) (prints []Print) {
	function := ""
	if f, ok := decl.(*ast.FuncDecl); ok {
		function = f.Name.Name
	}
	for n := range ast.Preorder(decl) {
		if s, ok := n.(*ast.ExprStmt); ok && r.isPrint(s.X) {
			found := Print{Statement: s, Name: uint16(crc32.ChecksumIEEE([]byte(function + " " + types.ExprString(s.X))))}
			for _, argument := range s.X.(*ast.CallExpr).Args {
				found.Steps = found.Steps || r.hasEffects(argument)
			}
			prints = append(prints, found)
		}
	}
	return prints
}

// isPrint leaves out a print of recover(), which would do nothing in a closure.
func (r *renderer) isPrint(e ast.Expr) bool {
	c, ok := e.(*ast.CallExpr)
	if !ok || contains(c, func(n ast.Node) bool { return r.builtin(n) == "recover" }) {
		return false
	}
	id, _ := c.Fun.(*ast.Ident)
	if selector, ok := c.Fun.(*ast.SelectorExpr); ok {
		id = selector.Sel
	}
	if f, ok := r.info.Uses[id].(*types.Func); ok {
		return f.Pkg() != nil && hasWord("fmt log", f.Pkg().Path()) && strings.HasPrefix(f.Name(), "Print")
	}
	return hasWord("print println", r.builtin(c))
}

// setAside wraps the rendering of a statement that is to have no part in the schedule.
func (r *renderer) setAside(s ast.Stmt, text string) string {
	if !r.asides[s] {
		return text
	}
	return r.sched("Aside", "func() "+block(text))
}
