package rewrite

import (
	"go/ast"
	"go/types"
	"slices"
)

// core is the underlying type of t, or the one that all types of a type parameter share, or nil.
func core(t types.Type) types.Type {
	if t == nil {
		return nil
	}
	if _, ok := types.Unalias(t).(*types.TypeParam); !ok {
		return t.Underlying()
	}
	var shared types.Type
	for _, term := range terms(t) {
		channel, isChannel := term.(*types.Chan)
		switch {
		case shared == nil, isChannel && is[*types.Chan](shared) && channel.Dir() != types.SendRecv:
			shared = term
		case !types.Identical(shared, term) && (!isChannel || !is[*types.Chan](shared)):
			return nil
		}
	}
	return shared
}

// terms lists the underlying types that a constraint mentions.
func terms(t types.Type) []types.Type {
	var list []types.Type
	switch t := t.Underlying().(type) {
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			list = append(list, terms(embedded)...)
		}
	case *types.Union:
		for term := range t.Terms() {
			list = append(list, terms(term.Type())...)
		}
	default:
		list = append(list, t)
	}
	return list
}

func (r *renderer) core(e ast.Expr) types.Type { return core(r.info.TypeOf(e)) }

// is reports whether a node, type or object is of the kind K.
func is[K any](value any) bool {
	_, ok := value.(K)
	return ok
}

func isBasic(t types.Type, kinds types.BasicInfo) bool {
	basic, ok := core(t).(*types.Basic)
	return ok && basic.Info()&kinds != 0
}

// isOtherBool reports whether t is a Boolean type to which a plain bool cannot be assigned.
func isOtherBool(t types.Type) bool {
	return isBasic(t, types.IsBoolean) && !is[*types.Basic](types.Unalias(t))
}

func isPackageLevel(object types.Object) bool {
	return object != nil && object.Pkg() != nil && object.Parent() == object.Pkg().Scope()
}

func isBlank(e ast.Expr) bool {
	id, ok := ast.Unparen(e).(*ast.Ident)
	return e == nil || ok && id.Name == "_"
}

// hasIdentity reports whether values of t may be told apart by an address.
func hasIdentity(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Kind() == types.UnsafePointer
	case *types.Array:
		return hasIdentity(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return hasIdentity(f.Type()) })
	}
	return true
}

// fieldsOnPath lists the fields that a selection goes through: the embedded ones, and then the
// selected field, if it is no method.
func fieldsOnPath(selection *types.Selection) []*types.Var {
	path := selection.Index()
	if selection.Kind() != types.FieldVal {
		path = path[:len(path)-1]
	}
	var fields []*types.Var
	t := selection.Recv()
	for _, index := range path {
		if pointer, ok := core(t).(*types.Pointer); ok {
			t = pointer.Elem()
		}
		field := core(t).(*types.Struct).Field(index)
		fields, t = append(fields, field), field.Type()
	}
	return fields
}

func hasPointerReceiver(selection *types.Selection) bool {
	receiver := selection.Obj().(*types.Func).Signature().Recv()
	return receiver != nil && is[*types.Pointer](types.Unalias(receiver.Type()))
}

// named returns what e refers to, if e is a name, perhaps qualified or instantiated.
func (p *packageState) named(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return p.info.Uses[e]
	case *ast.SelectorExpr:
		if p.info.Selections[e] == nil {
			return p.info.Uses[e.Sel]
		}
	case *ast.IndexExpr:
		if function, ok := p.named(e.X).(*types.Func); ok {
			return function
		}
	case *ast.IndexListExpr:
		return p.named(e.X)
	}
	return nil
}

// builtin is the name of the built-in function that n calls, or "".
func (p *packageState) builtin(n ast.Node) string {
	if e, ok := n.(*ast.CallExpr); ok {
		if builtin, ok := p.named(e.Fun).(*types.Builtin); ok {
			return builtin.Name()
		}
	}
	return ""
}

// isStatic reports whether e does nothing at run time.
func (p *packageState) isStatic(e ast.Expr) bool {
	tv := p.info.Types[e]
	return tv.Value != nil || tv.IsType() || tv.IsNil() || is[*types.Func](p.named(e)) ||
		hasWord("Sizeof Alignof Offsetof", p.builtin(e))
}
