package rewrite

import (
	"go/ast"
	"go/types"
	"strconv"
)

// place is an operand that has been located but not yet read, so that only the bytes that are
// really used get reported: x.a[i].f is one read of f, and &x.a[i] is none.
type place struct {
	text   string
	shared bool // another thread could reach it; then it is also addressable
}

func (r *renderer) load(p place) string {
	if !p.shared {
		return p.text
	}
	return "(*" + r.sched("Read", "&"+p.text) + ")"
}

func pointee(pointer string) place { return place{"(*" + pointer + ")", true} }

func (r *renderer) place(e ast.Expr) place {
	p := r.locate(e)
	if reason := r.objection(e); reason != "" {
		p.text = r.sim("Refused", strconv.Quote(reason), p.text)
	} else if reason := r.doubt(e); reason != "" {
		p.text = r.sim("Doubted", strconv.Quote(reason), p.text)
	}
	return p
}

func (r *renderer) locate(e ast.Expr) place {
	if is[*types.Func](r.named(e)) {
		return place{text: r.libraryFunction(e)}
	}
	if r.isStatic(e) {
		return place{text: r.verbatim(e)}
	}
	switch e := e.(type) {
	case *ast.Ident:
		return r.variable(e)
	case *ast.ParenExpr:
		inner := r.place(e.X)
		if !r.isTuple(e) {
			inner.text = "(" + inner.text + ")"
		}
		return inner
	case *ast.StarExpr:
		return pointee(r.value(e.X))
	case *ast.SelectorExpr:
		return r.selector(e)
	case *ast.IndexExpr:
		return r.element(e)
	}
	text := r.operation(e)
	if r.scope.hoisting && r.isEvent(e) {
		text = commas(r.hoist(e, text))
	}
	return place{text: text}
}

// variable renders a name, perhaps qualified.
func (r *renderer) variable(e ast.Expr) place {
	v := r.named(e)
	if cell, ok := r.loopCells[v]; ok {
		return pointee(cell)
	}
	if r.ordinary != nil && isPackageLevel(v) && r.isShared(v) {
		return pointee(r.sim("Use", r.stateOf(v.Pkg().Path()), "&"+r.verbatim(e)))
	}
	return place{r.verbatim(e), r.isShared(v)}
}

func (r *renderer) selector(e *ast.SelectorExpr) place {
	selection := r.info.Selections[e]
	if selection == nil {
		return r.variable(e)
	}
	if selection.Kind() == types.MethodExpr {
		return place{text: r.libraryFunction(e)}
	}
	// Embedded fields are spelled out, since each pointer among them is a read.
	p, t := r.place(e.X), selection.Recv()
	hidden := false // the field just passed is another package's, and cannot be spelled
	for _, field := range fieldsOnPath(selection) {
		if is[*types.Pointer](core(t)) {
			if !hidden {
				p.text = r.load(p)
			}
			p.shared = true
		}
		t, hidden = field.Type(), !field.Exported() && field.Pkg() != r.pkg.Types
		if !hidden {
			p.text += "." + r.mark(e.Sel.Pos()) + field.Name()
		}
	}
	if selection.Kind() == types.FieldVal {
		return p
	}
	if !hidden {
		if text, ok := r.libraryMethod(e, p, t); ok {
			return place{text: text}
		}
		p.text = r.receiver(p, t, hasPointerReceiver(selection))
	}
	return place{text: p.text + "." + r.mark(e.Sel.Pos()) + e.Sel.Name}
}

// receiver renders the operand of a method, with the reads that passing it implies.
func (r *renderer) receiver(p place, t types.Type, byPointer bool) string {
	isPointer := is[*types.Pointer](types.Unalias(t))
	switch {
	case isPointer && !byPointer:
		return r.load(pointee(r.load(p)))
	case !isPointer && byPointer:
		return p.text
	}
	return r.load(p)
}

func (r *renderer) element(e *ast.IndexExpr) place {
	var p place
	switch r.core(e.X).(type) {
	case *types.Array:
		p = r.place(e.X)
	case *types.Slice, *types.Pointer:
		p = place{r.value(e.X), true}
	case *types.Map:
		p.text = r.mapOf(e.X, r.value) + ".Read()"
	default:
		p.text = r.value(e.X)
	}
	p.text += "[" + r.value(e.Index) + "]"
	return p
}

func (r *renderer) mapOf(e ast.Expr, operand operands) string {
	return r.sim("MapOf", operand(e), strconv.Quote(nameOf(e)))
}

// newKey renders a key that is put into a map. Addresses in it are ranked, to order the map by.
func (r *renderer) newKey(e ast.Expr) string {
	if r.isStatic(e) || !hasIdentity(r.info.TypeOf(e)) {
		return r.value(e)
	}
	return r.sim("Key", r.value(e))
}
