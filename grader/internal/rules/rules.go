// Package rules decides whether a program keeps to what its exercise allows. It asks what each
// name refers to, so aliases, dot imports, embedding and method values make no difference.
package rules

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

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

// Check returns nil if a type-checked program keeps the rules of e.
func Check(p *source.Program, e exercise.Exercise) *report.Finding {
	// Types are not known behind a refused import, so those come first and alone.
	refused := reachesOutside(p)
	if len(refused) == 0 {
		refused = refusedUses(p, e.Allows)
	}
	if len(refused) == 0 {
		return nil
	}
	slices.SortStableFunc(refused, func(a, b use) int { return cmp.Compare(a.pos, b.pos) })
	return &report.Finding{Kind: report.KindRule, Title: "not allowed", Site: p.Site(refused[0].pos), Message: explain(p, e, refused)}
}

func refusedUses(p *source.Program, allowed exercise.Allowed) []use {
	if allowed.Has(exercise.Goroutines) {
		allowed = allowed.With(exercise.Contexts)
	}
	var refused []use
	live := liveDeclarations(p)
	dynamic := dynamicCalls{allowed: allowed}
	for _, d := range declarations(p) {
		ast.PreorderStack(d.node, nil, func(n ast.Node, stack []ast.Node) bool {
			if u, ok := useAt(d.info, n); ok && (u.needs == "" || live[d.node] && !allowed.Has(u.needs)) {
				refused = append(refused, u)
			}
			if live[d.node] && len(stack) > 0 {
				dynamic.visit(d.info, n, stack[len(stack)-1])
			}
			return true
		})
	}
	return append(refused, dynamic.refused()...)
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
		_, receives := info.TypeOf(n.X).Underlying().(*types.Chan)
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

const maxOthers = 4

// explain is about the first use, and names a few others that differ from it.
func explain(p *source.Program, e exercise.Exercise, refused []use) string {
	first := refused[0]
	lines := []string{fmt.Sprintf("%s is not allowed in any exercise. %s", first.what, first.why)}
	if first.needs != "" {
		lines[0] = fmt.Sprintf("%s is not allowed in %s. %s", first.what, e.ID, offer(e.Allows, first.needs))
	}
	named := []string{first.what}
	for _, u := range refused {
		if !slices.Contains(named, u.what) && len(named) <= maxOthers {
			at := p.Site(u.pos)
			named = append(named, u.what)
			lines = append(lines, fmt.Sprintf("%s:%d: %s is not allowed either.", at.File, at.Line, u.what))
		}
	}
	return strings.Join(lines, "\n")
}

// offer says what the student may use instead of a refused primitive.
func offer(allowed exercise.Allowed, refused exercise.Primitive) string {
	if refused == exercise.Maps {
		return "Build the table yourself, from slices or arrays."
	}
	var names []string
	for _, primitive := range allowed.Without(exercise.Maps) {
		names = append(names, string(primitive))
	}
	if len(names) == 0 {
		return "This exercise needs no synchronisation."
	}
	return "Here you may use: " + strings.Join(names, "; ") + "."
}
