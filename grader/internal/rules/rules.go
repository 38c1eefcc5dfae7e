// Package rules decides whether a program keeps to what its exercise allows. It asks what each
// name refers to, so aliases, dot imports, embedding and method values make no difference.
package rules

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// use is a place where a program needs a primitive, or does what no exercise allows.
type use struct {
	pos   token.Pos
	what  string             // such as "atomic.Int64.Add"
	needs exercise.Primitive // empty if no exercise allows it
	why   string             // if no exercise allows it: the reason, and what to do
}

// Check returns nil if a type-checked program keeps the rules of e. Its finding names every breach.
// Behind a refused import types are not known, and nothing that depends on those is named.
func Check(p *source.Program, e exercise.Exercise) *report.Finding {
	if e.ByTests() { // which may call anything
		return check(p, e, declarations(p))
	}
	return check(p, e, liveDeclarations(p, []types.Object{p.Solution().Types.Scope().Lookup("New")}, p.StarterMethods()))
}

func check(p *source.Program, e exercise.Exercise, live []declaration) *report.Finding {
	refused := append(reachesOutside(p, e.Imports), refusedUses(live, e.Allows)...)
	if e.ByTests() {
		refused = append(refused, changesToLibraries(p)...)
	}
	if len(refused) == 0 {
		return nil
	}
	slices.SortStableFunc(refused, func(a, b use) int { return cmp.Compare(a.pos, b.pos) })
	return &report.Finding{Kind: report.KindRule, Title: "not allowed", Site: p.Site(refused[0].pos), Message: explain(p, e, refused)}
}

func refusedUses(live []declaration, allowed exercise.Allowed) []use {
	if allowed.Has(exercise.Goroutines) {
		allowed = allowed.With(exercise.Contexts)
	}
	var refused []use
	dynamic := dynamicCalls{allowed: allowed}
	for _, d := range live {
		ast.PreorderStack(d.node, nil, func(n ast.Node, stack []ast.Node) bool {
			if u, ok := useAt(d.info, n); ok && (u.needs == "" || !allowed.Has(u.needs)) {
				refused = append(refused, u)
			}
			if len(stack) > 0 {
				dynamic.visit(d.info, n, stack[len(stack)-1])
			}
			return true
		})
	}
	return append(refused, dynamic.refused()...)
}

// typeOf is never nil, not even behind a refused import.
func typeOf(info *types.Info, e ast.Expr) types.Type {
	return cmp.Or[types.Type](info.TypeOf(e), types.Typ[types.Invalid])
}

func useAt(info *types.Info, n ast.Node) (use, bool) {
	switch n := n.(type) {
	case *ast.Ident:
		if u, ok := useOf(info.Uses[n]); ok {
			u.pos = n.Pos()
			return u, true
		}
	case *ast.GoStmt:
		return use{pos: n.Pos(), what: "A go statement", needs: exercise.Goroutines}, true
	case *ast.SelectStmt:
		return use{pos: n.Pos(), what: "A select statement", needs: exercise.Goroutines}, true
	case *ast.ChanType:
		return use{pos: n.Pos(), what: "A channel", needs: exercise.Goroutines}, true
	case *ast.UnaryExpr: // a context lends a channel that the program never names
		return use{pos: n.End(), what: "A receive from a channel", needs: exercise.Goroutines}, n.Op == token.ARROW
	case *ast.RangeStmt:
		_, receives := typeOf(info, n.X).Underlying().(*types.Chan)
		return use{pos: n.X.End(), what: "A range over a channel", needs: exercise.Goroutines}, receives
	case *ast.MapType:
		return use{pos: n.Pos(), what: "A map", needs: exercise.Maps}, true
	case *ast.CallExpr:
		if mixesPointerAndInteger(info, n) {
			return use{pos: n.Pos(), what: "A conversion between a pointer and an integer", why: keepPointers}, true
		}
	}
	return use{}, false
}
