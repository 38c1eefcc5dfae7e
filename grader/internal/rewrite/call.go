package rewrite

import (
	"go/ast"
	"go/types"
	"strconv"
)

// operands renders the operands of a call: where they stand, or ahead of a go statement.
type operands func(ast.Expr) string

func (r *renderer) callExpr(e *ast.CallExpr) string {
	if !r.isCall(e) {
		return r.conversion(e)
	}
	switch r.builtin(e) {
	case "recover":
		return r.sched("Recovered", r.verbatim(e))
	case "new":
		return r.sched("Made", r.invocation(e, r.value), r.hint(e))
	case "make":
		return r.made(e, r.invocation(e, r.value))
	case "len", "cap":
		return r.measure(e)
	}
	return r.invocation(e, r.value)
}

// invocation renders a call so that all of its effect lies in the outermost call of the text, as
// defer needs.
func (r *renderer) invocation(e *ast.CallExpr, operand operands) string {
	name := r.builtin(e)
	if name == "print" || name == "println" {
		return r.sim("Print", each(e.Args, operand)...)
	}
	if name != "" && len(e.Args) > 0 && !r.isTuple(e.Args[0]) {
		if text, ok := r.mutator(name, e, operand); ok {
			return text
		}
	}
	function := r.verbatim
	if name == "" {
		function = func(ast.Node) string { return r.charged(e.Fun, operand(e.Fun)) }
	}
	text := function(e.Fun) + r.mark(e.Lparen) + "(" + commas(each(e.Args, operand))
	if e.Ellipsis.IsValid() {
		text += " ..."
	}
	return text + ")"
}

// mutator renders the built-in functions that change a slice, a map or a channel.
func (r *renderer) mutator(name string, e *ast.CallExpr, operand operands) (text string, ok bool) {
	target, rest := e.Args[0], e.Args[1:]
	method := func(receiver, name string, args ...string) string {
		return call(receiver+"."+r.mark(e.Lparen)+name, args...)
	}
	switch t := r.core(target); {
	case name == "append" && e.Ellipsis.IsValid():
		return method(r.sim("SliceOf", operand(target), r.hint(e)), "AppendSlice", r.elementSource(rest[0], operand)), true
	case name == "append":
		return method(r.sim("SliceOf", operand(target), r.hint(e)), "Append", each(rest, operand)...), true
	case name == "copy":
		return r.sim("Copy", operand(target), r.elementSource(rest[0], operand)), true
	case name == "clear" && is[*types.Slice](t):
		return r.sim("Clear", operand(target)), true
	case name == "clear" && is[*types.Map](t):
		return method(r.mapOf(target, operand), "Clear"), true
	case name == "delete" && is[*types.Map](t):
		return method(r.mapOf(target, operand), "Delete", operand(rest[0])), true
	case name == "close":
		return method(r.sim("To", operand(target)), "Close"), true
	}
	return "", false
}

// elementSource renders what append or copy takes elements from, which may be a string.
func (r *renderer) elementSource(e ast.Expr, operand operands) string {
	if is[*types.Slice](r.core(e)) || r.info.Types[e].IsNil() {
		return operand(e)
	}
	return r.sim("Bytes", operand(e))
}

// measure renders len and cap.
func (r *renderer) measure(e *ast.CallExpr) string {
	name, x := r.builtin(e), e.Args[0]
	switch t := r.core(x).(type) {
	case *types.Map:
		return call(name, r.mapOf(x, r.value)+".Read()")
	case *types.Chan:
		if name == "len" && t.Dir() == types.SendOnly {
			return r.to(x) + ".Len()"
		} else if name == "len" {
			return r.from(x) + ".Len()"
		}
	}
	return call(name, r.unread(x))
}

func (r *renderer) conversion(e *ast.CallExpr) string {
	from, to := r.info.TypeOf(e.Args[0]), r.info.TypeOf(e)
	operand := r.value(e.Args[0])
	if is[*types.Slice](core(from)) && isBasic(to, types.IsString) {
		operand = r.sim("ReadAll", operand)
	}
	if array, ok := core(to).(*types.Array); ok && is[*types.Slice](core(from)) {
		operand = r.sim("ReadFirst", operand, strconv.FormatInt(array.Len(), 10))
	}
	if r.ordinary != nil && types.Identical(from, types.Typ[types.UnsafePointer]) && isBasic(to, types.IsInteger) {
		operand = r.sim("Pin", operand)
	}
	text := call(r.verbatim(e.Fun), operand)
	if isBasic(from, types.IsString) && is[*types.Slice](core(to)) {
		return r.made(e, text)
	}
	return text
}
