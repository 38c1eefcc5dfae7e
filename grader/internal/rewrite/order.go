package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// Go's compiler evaluates a statement in two phases. First come its events (calls, receives and a
// few more) from left to right, each with its own operands. Then the remaining variables are read.
// So in `return x.f, g()` the call comes first, and may be what makes the read safe.
//
// A hook is a call, and would be made in its place from left to right. So where a variable stands
// before a call, all events are hoisted into temporaries, and the hooks come after them.

// scope is the statement or condition that is being rendered.
type scope struct {
	hoisting bool
	prelude  []string // statements to run first
}

// ordered renders code that is evaluated as one, and returns the statements that must precede it.
func (r *renderer) ordered(render func() string, evaluated ...ast.Expr) (prelude, text string) {
	return r.inScope(r.needsHoisting(evaluated...), render)
}

func (r *renderer) inScope(hoisting bool, render func() string) (prelude, text string) {
	outer := r.scope
	r.scope = &scope{hoisting: hoisting}
	text = render()
	prelude, r.scope = sequence(r.scope.prelude...), outer
	return prelude, text
}

// inPlace renders an expression that has no room for a prelude.
func (r *renderer) inPlace(e ast.Expr) string {
	_, text := r.inScope(false, func() string { return r.value(e) })
	return text
}

// condition renders a Boolean expression, in a closure of its own if it needs a prelude.
func (r *renderer) condition(e ast.Expr) string {
	recovers := contains(e, func(n ast.Node) bool { return r.builtin(n) == "recover" })
	if recovers || !r.needsHoisting(e) {
		return r.inPlace(e) // recover does nothing in a closure
	}
	prelude, text := r.inScope(true, func() string { return r.value(e) })
	return r.untypedBool("func() " + r.qualified(simPath, "Bool") + block(prelude, "return "+r.untypedBool(text)) + "()")
}

// untypedBool makes a Boolean assignable to any Boolean type, as the result of a comparison is.
func (r *renderer) untypedBool(text string) string {
	return "((" + text + ") == " + r.qualified(simPath, "True") + ")"
}

// hoist evaluates text, the rendering of e, in the prelude, and returns its results.
func (r *renderer) hoist(e ast.Expr, text string) []string {
	var names, results []string
	for _, t := range r.resultTypes(e) {
		name := r.fresh()
		names = append(names, name)
		if isOtherBool(t) && r.isUntypedBool(e, len(results)) {
			name = r.untypedBool(name)
		}
		results = append(results, name)
	}
	r.scope.prelude = append(r.scope.prelude, commas(names)+" := "+text)
	return results
}

// isUntypedBool reports whether a Boolean result of e takes its type from the context.
func (r *renderer) isUntypedBool(e ast.Expr, result int) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return !isLogical(e) || r.isUntypedBool(e.X, 0) && r.isUntypedBool(e.Y, 0)
	case *ast.UnaryExpr:
		return result == 1 || e.Op == token.NOT && r.isUntypedBool(e.X, 0)
	case *ast.TypeAssertExpr:
		return result == 1
	}
	return r.info.Types[e].Value != nil
}

func (r *renderer) resultTypes(e ast.Expr) []types.Type {
	tuple, ok := r.info.TypeOf(e).(*types.Tuple)
	if !ok {
		return []types.Type{r.info.TypeOf(e)}
	}
	var list []types.Type
	for v := range tuple.Variables() {
		list = append(list, v.Type())
	}
	return list
}

func (r *renderer) isTuple(e ast.Expr) bool { return is[*types.Tuple](r.info.TypeOf(e)) }

// needsHoisting reports whether a variable stands before a call that comes first.
func (r *renderer) needsHoisting(evaluated ...ast.Expr) bool {
	needed, unread := false, false
	var visit func(n ast.Node)
	visit = func(n ast.Node) {
		e, ok := n.(ast.Expr)
		if !ok || r.isStatic(e) || is[*ast.FuncLit](e) {
			return
		}
		before := unread
		if r.isEvent(e) {
			needed = needed || unread && r.hasEffects(e) || r.receivesOtherBool(e)
			unread = false
			defer func() { unread = before }()
		}
		if !isLogical(e) { // whose operands are conditions of their own
			for _, child := range children(e) {
				visit(child)
			}
		}
		unread = unread || is[*types.Var](r.named(e)) || is[*ast.StarExpr](e) || is[*ast.IndexExpr](e)
	}
	for _, e := range evaluated {
		visit(e)
	}
	return needed
}

// receivesOtherBool reports whether e is a receive whose ok needs a temporary to change its type.
func (r *renderer) receivesOtherBool(e ast.Expr) bool {
	return isReceive(e) && r.isTuple(e) && isOtherBool(r.resultTypes(e)[1])
}

func (r *renderer) isEvent(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.SliceExpr, *ast.TypeAssertExpr:
		return true
	case *ast.CompositeLit:
		return is[*types.Map](r.core(e))
	case *ast.CallExpr:
		return r.isCall(e) || isBasic(r.info.TypeOf(e.Args[0]), types.IsString) && is[*types.Slice](r.core(e))
	}
	return isReceive(e) || isLogical(e)
}

// hasEffects reports whether evaluating e may synchronise or change memory.
func (r *renderer) hasEffects(e ast.Expr) bool {
	return contains(e, func(n ast.Node) bool {
		builtin := r.builtin(n)
		measuresChannel := builtin == "len" && is[*types.Chan](r.core(n.(*ast.CallExpr).Args[0]))
		return isReceive(n) || r.isCall(n) && builtin == "" || hasWord("append copy", builtin) || measuresChannel
	})
}

// isCall tells calls from conversions.
func (r *renderer) isCall(n ast.Node) bool {
	e, ok := n.(*ast.CallExpr)
	return ok && !r.info.Types[e.Fun].IsType()
}

func isReceive(n ast.Node) bool {
	e, ok := n.(*ast.UnaryExpr)
	return ok && e.Op == token.ARROW
}

func isLogical(n ast.Node) bool {
	e, ok := n.(*ast.BinaryExpr)
	return ok && (e.Op == token.LAND || e.Op == token.LOR)
}

// contains reports whether n, or a node under it but not in a closure, matches.
func contains(n ast.Node, match func(ast.Node) bool) bool {
	return match(n) || !is[*ast.FuncLit](n) &&
		slices.ContainsFunc(children(n), func(child ast.Node) bool { return contains(child, match) })
}
