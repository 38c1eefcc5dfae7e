package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// turn gives the declaration of a [sched.Loop] for s, and the condition that reports each turn to it.
// Both are empty if s keeps something from turn to turn that cannot be compared, or surely ends by itself.
func (r *renderer) turn(s *ast.ForStmt) (declaration, report string) {
	if r.ordinary != nil || r.counts(s) || contains(s, func(n ast.Node) bool { return is[*ast.DeferStmt](n) }) {
		return "", ""
	}
	var names []string
	for _, v := range r.carried(s) {
		if !holdsIdentity(v.Type()) {
			return "", ""
		}
		names = append(names, v.Name())
	}
	loop := r.fresh()
	return "var " + loop + " " + r.qualified(schedPath, "Loop"), "(" + r.sched("Unfollowed") + " || " + call(loop+".Turn", names...) + ")"
}

// carried lists the variables that outlive a turn of s, and that a turn may assign without reporting it.
func (r *renderer) carried(s *ast.ForStmt) (variables []*types.Var) {
	note := func(places ...ast.Expr) {
		for _, place := range places {
			v := sharing{info: r.info}.holder(place)
			if v == nil || r.isShared(v) || slices.Contains(variables, v) {
				continue
			}
			if inHeader := s.Init != nil && s.Init.Pos() <= v.Pos() && v.Pos() < s.Init.End(); inHeader || v.Pos() < s.Pos() {
				variables = append(variables, v)
			}
		}
	}
	ast.Inspect(s, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			note(n.Lhs...)
		case *ast.IncDecStmt:
			note(n.X)
		case *ast.RangeStmt:
			if n.Tok == token.ASSIGN {
				note(n.Key, n.Value)
			}
		}
		return n != s.Init
	})
	return variables
}

// holdsIdentity reports whether equal values of the type are the same in every way, and comparing them cannot panic.
func holdsIdentity(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsFloat|types.IsComplex) == 0
	case *types.Pointer, *types.Chan:
		return true
	case *types.Array:
		return holdsIdentity(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return !holdsIdentity(f.Type()) })
	}
	return false
}
