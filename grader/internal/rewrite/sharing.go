package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lockstep/grader/internal/source"
)

// isShared reports whether two threads could reach the variable, with one of them writing it.
func (p *packageState) isShared(object types.Object) bool {
	v, ok := object.(*types.Var)
	return ok && (p.sharedLocals[v] || isPackageLevel(v) && p.isRewritten(v.Pkg().Path()))
}

// sharing collects how the local variables of a package are used.
type sharing struct {
	info                          *types.Info
	addressed, assigned, captured map[*types.Var]bool
	oldLoops                      bool
}

// findSharedLocals returns the local variables whose address is taken, and those that a closure
// captures and that change after their declaration.
func findSharedLocals(pkg *source.Package) map[*types.Var]bool {
	s := sharing{pkg.Info, map[*types.Var]bool{}, map[*types.Var]bool{}, map[*types.Var]bool{}, false}
	for _, file := range pkg.Files {
		s.oldLoops = hasOldLoops(pkg.Info, file.Syntax)
		ast.PreorderStack(file.Syntax, nil, s.visit)
	}
	shared := s.addressed
	for v := range s.captured {
		if s.assigned[v] || v.Kind() == types.ResultVar {
			shared[v] = true
		}
	}
	return shared
}

func (s sharing) visit(n ast.Node, stack []ast.Node) bool {
	switch n := n.(type) {
	case *ast.Ident:
		if v := s.holder(n); v != nil && escapesInClosure(v, stack) {
			s.captured[v] = true
		}
	case *ast.AssignStmt:
		s.note(s.assigned, n.Lhs...)
	case *ast.IncDecStmt:
		s.note(s.assigned, n.X)
	case *ast.RangeStmt:
		s.note(s.assigned, n.Key, n.Value)
		for _, v := range defined(s.info, n.Key, n.Value) {
			if s.oldLoops {
				s.assigned[v.(*types.Var)] = true
			}
		}
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			s.note(s.addressed, n.X)
		}
	case *ast.SliceExpr:
		if is[*types.Array](core(s.info.TypeOf(n.X))) {
			s.note(s.addressed, n.X)
		}
	case *ast.SelectorExpr:
		if sel := s.info.Selections[n]; sel != nil && sel.Kind() == types.MethodVal && hasPointerReceiver(sel) && !followsPointer(sel) {
			s.note(s.addressed, n.X)
		}
	}
	return true
}

func (s sharing) note(set map[*types.Var]bool, places ...ast.Expr) {
	for _, e := range places {
		if v := s.holder(e); v != nil {
			set[v] = true
		}
	}
}

// holder returns the local variable that e is, or is a part of, or nil.
func (s sharing) holder(e ast.Expr) *types.Var {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := s.info.Uses[e].(*types.Var); ok && !v.IsField() && !isPackageLevel(v) {
			return v
		}
	case *ast.SelectorExpr:
		if sel := s.info.Selections[e]; sel != nil && !sel.Indirect() {
			return s.holder(e.X)
		}
	case *ast.IndexExpr:
		if is[*types.Array](core(s.info.TypeOf(e.X))) {
			return s.holder(e.X)
		}
	}
	return nil
}

// followsPointer reports whether a method's receiver is reached through a pointer.
func followsPointer(method *types.Selection) bool {
	return is[*types.Pointer](core(method.Recv())) ||
		slices.ContainsFunc(fieldsOnPath(method), func(f *types.Var) bool { return is[*types.Pointer](core(f.Type())) })
}

// escapesInClosure reports whether a use of v, under the nodes in stack, is in a closure that
// another thread could call. One that is called or deferred on the spot is not.
func escapesInClosure(v *types.Var, stack []ast.Node) bool {
	for i, n := range stack {
		if !is[*ast.FuncLit](n) || n.Pos() <= v.Pos() && v.Pos() < n.End() {
			continue
		}
		if call, ok := stack[i-1].(*ast.CallExpr); !ok || call.Fun != n || is[*ast.GoStmt](stack[i-2]) {
			return true
		}
	}
	return false
}
