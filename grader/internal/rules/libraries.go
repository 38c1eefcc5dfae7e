package rules

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lockstep/grader/internal/source"
)

// changesToLibraries lists the places that could change a variable of a package that is not the
// student's. Tests rely on those: once io.EOF is nil, every call seems to return it.
func changesToLibraries(p *source.Program) (refused []use) {
	for _, d := range declarations(p) {
		for n := range ast.Preorder(d.node) {
			for _, target := range changedBy(n) {
				if name, ok := libraryVariable(p, d.info, target); ok {
					refused = append(refused, use{pos: target.Pos(), what: "Changing " + name, why: "The tests use it too; keep a variable of your own."})
				}
			}
		}
	}
	return refused
}

func changedBy(n ast.Node) []ast.Expr {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return n.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{n.X}
	case *ast.RangeStmt:
		return []ast.Expr{n.Key, n.Value}
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return []ast.Expr{n.X}
		}
	}
	return nil
}

// libraryVariable also knows those of a package that the exercise adds, whose types are unknown.
func libraryVariable(p *source.Program, info *types.Info, e ast.Expr) (name string, ok bool) {
	foreign := func(pkg *types.Package) bool {
		return pkg != nil && !slices.ContainsFunc(p.Packages, func(own *source.Package) bool { return own.Types == pkg })
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident: // of a dot import
		v, isVariable := info.Uses[e].(*types.Var)
		return e.Name, isVariable && foreign(v.Pkg())
	case *ast.SelectorExpr:
		if x, isName := e.X.(*ast.Ident); isName {
			imported, isPackage := info.Uses[x].(*types.PkgName)
			return x.Name + "." + e.Sel.Name, isPackage && foreign(imported.Imported())
		}
	}
	return "", false
}
