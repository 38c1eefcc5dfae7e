package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
)

// value renders an expression whose value is used.
func (r *renderer) value(e ast.Expr) string { return r.mark(e.Pos()) + r.load(r.place(e)) }

func (r *renderer) values(list []ast.Expr) string { return commas(each(list, r.value)) }

// operation renders an expression that computes a value, rather than naming a place.
func (r *renderer) operation(e ast.Expr) string {
	return r.mark(e.Pos()) + r.unmarkedOperation(e)
}

func (r *renderer) unmarkedOperation(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.FuncLit:
		return r.verbatim(e.Type) + r.functionBody(e.Body, e.Type, nil)
	case *ast.CompositeLit:
		return r.literal(e, e.Type)
	case *ast.CallExpr:
		return r.callExpr(e)
	case *ast.UnaryExpr:
		return r.unary(e)
	case *ast.BinaryExpr:
		if isLogical(e) {
			return r.condition(e.X) + " " + e.Op.String() + " " + r.condition(e.Y)
		}
		if number, ok := r.blocks.Guards[e]; ok {
			return r.guard(e, number)
		}
	case *ast.SliceExpr:
		return r.splice(e, func(n ast.Node) string {
			if n == e.X {
				return r.unread(e.X)
			}
			return r.node(n)
		})
	}
	return r.splice(e, r.node)
}

// unread renders an operand that is sliced or measured, which does not read an array.
func (r *renderer) unread(e ast.Expr) string {
	if is[*types.Array](r.core(e)) {
		return r.place(e).text
	}
	return r.value(e)
}

func (r *renderer) unary(e *ast.UnaryExpr) string {
	switch e.Op {
	case token.AND:
		if literal, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok {
			return r.literalAddress(literal, literal.Type, e)
		}
		return "&" + r.place(e.X).text
	case token.ARROW:
		if r.isTuple(e) {
			return r.from(e.X) + ".ReceiveOK()"
		}
		return r.from(e.X) + ".Receive()"
	}
	return r.splice(e, r.node)
}

// from and to render the two ends of a channel.
func (r *renderer) from(channel ast.Expr) string { return r.sim("From", r.value(channel)) }
func (r *renderer) to(channel ast.Expr) string   { return r.sim("To", r.value(channel)) }
