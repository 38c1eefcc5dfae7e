package rewrite

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
)

// made reports the slice, map or channel that text, the rendering of e, makes.
func (r *renderer) made(e ast.Expr, text string) string {
	switch r.core(e).(type) {
	case *types.Slice:
		return r.sched("MadeSlice", text, r.hint(e))
	case *types.Map, *types.Chan:
		return r.sim("MadeOpaque", text, r.hint(e))
	}
	return text
}

// declared reports those of the new variables that can be shared.
func (r *renderer) declared(variables ...types.Object) string {
	return sequence(each(variables, func(v types.Object) string {
		if !r.isShared(v) {
			return ""
		}
		return r.sched("Made", "&"+v.Name(), strconv.Quote(v.Name()))
	})...)
}

// defined lists the variables that the names among list declare.
func defined[E ast.Expr](info *types.Info, list ...E) []types.Object {
	var variables []types.Object
	for _, e := range list {
		if id, ok := ast.Expr(e).(*ast.Ident); ok && info.Defs[id] != nil {
			variables = append(variables, info.Defs[id])
		}
	}
	return variables
}

// literal renders a composite literal. If it leaves out its type, typ is what the enclosing
// literal says that it is, or nil; with no type to write, it cannot be reported.
func (r *renderer) literal(e *ast.CompositeLit, typ ast.Expr) string {
	if typ == nil {
		return r.bareLiteral(e, nil)
	}
	if pointer, ok := typ.(*ast.StarExpr); ok {
		return r.literalAddress(e, pointer.X, e)
	}
	if is[*types.Pointer](r.core(e)) {
		return r.bareLiteral(e, nil) // of a named pointer type
	}
	return r.made(e, r.bareLiteral(e, typ))
}

func (r *renderer) literalAddress(e *ast.CompositeLit, typ, whole ast.Expr) string {
	return r.sched("Made", "&"+r.bareLiteral(e, typ), r.hint(whole))
}

func (r *renderer) bareLiteral(e *ast.CompositeLit, typ ast.Expr) string {
	var text string
	var keyType, elementType ast.Expr
	switch t := typ.(type) {
	case *ast.ArrayType:
		elementType = t.Elt
	case *ast.MapType:
		keyType, elementType = t.Key, t.Value
	}
	if typ != nil {
		text = r.verbatim(typ)
	}
	return text + "{" + commas(each(e.Elts, func(element ast.Expr) string {
		pair, ok := element.(*ast.KeyValueExpr)
		if !ok {
			return r.literalPart(element, elementType, r.value)
		}
		if !is[*types.Map](r.literalType(e)) {
			return r.verbatim(pair.Key) + ": " + r.literalPart(pair.Value, elementType, r.value)
		}
		return r.literalKey(pair.Key, keyType) + ": " + r.literalPart(pair.Value, elementType, r.value)
	})) + "}"
}

func (r *renderer) literalKey(key, typ ast.Expr) string {
	text := r.literalPart(key, typ, r.newKey)
	if inner, ok := key.(*ast.CompositeLit); ok && inner.Type == nil && typ != nil && hasIdentity(r.info.TypeOf(key)) {
		return r.sim("Key", text)
	}
	return text
}

func (r *renderer) literalPart(e, typ ast.Expr, render func(ast.Expr) string) string {
	if inner, ok := e.(*ast.CompositeLit); ok && inner.Type == nil {
		return r.mark(e.Pos()) + r.literal(inner, typ)
	}
	return render(e)
}

// literalType is the type whose parts e lists, even where e stands for its own address.
func (r *renderer) literalType(e *ast.CompositeLit) types.Type {
	if pointer, ok := r.core(e).(*types.Pointer); ok {
		return core(pointer.Elem())
	}
	return r.core(e)
}

// hint quotes the name of the variable or field that receives e, if the source says so.
func (r *renderer) hint(e ast.Expr) string { return strconv.Quote(r.destination(e)) }

func (r *renderer) destination(e ast.Expr) string {
	switch parent := r.parents[e].(type) {
	case *ast.ParenExpr:
		return r.destination(parent)
	case *ast.AssignStmt:
		if i := slices.Index(parent.Rhs, e); i >= 0 {
			return nameOf(parent.Lhs[i])
		}
	case *ast.ValueSpec:
		if i := slices.Index(parent.Values, e); i >= 0 {
			return nameOf(parent.Names[i])
		}
	case *ast.KeyValueExpr:
		if is[*types.Struct](r.literalType(r.parents[parent].(*ast.CompositeLit))) {
			return nameOf(parent.Key)
		}
	case *ast.CompositeLit:
		if t, ok := r.literalType(parent).(*types.Struct); ok {
			return t.Field(slices.Index(parent.Elts, e)).Name()
		}
	}
	return ""
}

// nameOf is the last variable or field in a place such as q.slots[i], or "".
func nameOf(e ast.Expr) string {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if !isBlank(e) {
			return e.Name
		}
	case *ast.SelectorExpr:
		return e.Sel.Name
	case *ast.IndexExpr:
		return nameOf(e.X)
	case *ast.StarExpr:
		return nameOf(e.X)
	}
	return ""
}
