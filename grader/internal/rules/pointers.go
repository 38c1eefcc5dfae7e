package rules

import (
	"go/ast"
	"go/types"
	"slices"
)

// mixesPointerAndInteger reports whether call is uintptr(p) or unsafe.Pointer(n), or does the same
// through memory, as (*uintptr)(unsafe.Pointer(&p)) does.
func mixesPointerAndInteger(info *types.Info, call *ast.CallExpr) bool {
	to, operand, ok := conversion(info, call)
	if !ok {
		return false
	}
	if mixed(to, typeOf(info, operand)) {
		return true
	}
	if _, inner, ok := conversion(info, operand); ok {
		a, b := pointee(to), pointee(typeOf(info, inner))
		return a != nil && b != nil && mixed(content(a), content(b))
	}
	return false
}

func conversion(info *types.Info, e ast.Expr) (to types.Type, operand ast.Expr, ok bool) {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok || len(call.Args) != 1 || !info.Types[call.Fun].IsType() {
		return nil, nil, false
	}
	return info.TypeOf(call.Fun), call.Args[0], true
}

// content sees through an atomic type to what it holds.
func content(t types.Type) types.Type {
	if named, ok := t.(*types.Named); ok && isAtomic(named.Obj()) {
		if load := types.NewMethodSet(types.NewPointer(t)).Lookup(nil, "Load"); load != nil {
			return load.Type().(*types.Signature).Results().At(0).Type()
		}
	}
	return t
}

func isAtomic(object types.Object) bool {
	return object.Pkg() != nil && object.Pkg().Path() == "sync/atomic"
}

func mixed(a, b types.Type) bool {
	as, bs := underlyingTypes(a), underlyingTypes(b)
	return slices.ContainsFunc(as, isPointer) && slices.ContainsFunc(bs, isInteger) ||
		slices.ContainsFunc(as, isInteger) && slices.ContainsFunc(bs, isPointer)
}

func isPointer(t types.Type) bool { return pointee(t) != nil || t == types.Typ[types.UnsafePointer] }

func isInteger(t types.Type) bool {
	basic, ok := t.(*types.Basic)
	return ok && basic.Info()&types.IsInteger != 0
}

// underlyingTypes gives one type, or for a type parameter each that its constraint names.
func underlyingTypes(t types.Type) (all []types.Type) {
	switch t := t.Underlying().(type) {
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			all = append(all, underlyingTypes(embedded)...)
		}
	case *types.Union:
		for term := range t.Terms() {
			all = append(all, underlyingTypes(term.Type())...)
		}
	default:
		all = append(all, t)
	}
	return all
}
