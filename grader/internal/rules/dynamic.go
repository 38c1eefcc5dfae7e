package rules

import (
	"go/ast"
	"go/types"
	"slices"

	"lockstep/internal/exercise"
)

// dynamicCalls finds refused methods of atomics that are reached through an interface or a type
// constraint. That takes two things, and honest code has no reason for both: a value with such a
// method is passed around, and an abstract method that it would satisfy is used.
type dynamicCalls struct {
	allowed  exercise.Allowed
	passed   []*types.Func // refused methods of values that are passed around
	abstract []abstractUse
}

type abstractUse struct {
	name   *ast.Ident
	method *types.Func
}

func (d *dynamicCalls) visit(info *types.Info, n, parent ast.Node) {
	if name, ok := n.(*ast.Ident); ok {
		if f, ok := info.Uses[name].(*types.Func); ok && f.Signature().Recv() != nil && types.IsInterface(f.Signature().Recv().Type()) {
			d.abstract = append(d.abstract, abstractUse{name, f})
		}
		// Generic code can take the address of a value of its type argument.
		for argument := range info.Instances[name].TypeArgs.Types() {
			d.pass(argument)
			d.pass(types.NewPointer(argument))
		}
	}
	if selector, ok := parent.(*ast.SelectorExpr); ok && selector.X == n {
		return
	}
	if e, ok := n.(ast.Expr); ok && info.Types[e].IsValue() {
		d.pass(info.TypeOf(e))
	}
}

func (d *dynamicCalls) pass(t types.Type) {
	if results, ok := t.(*types.Tuple); ok {
		for result := range results.Variables() {
			d.pass(result.Type())
		}
		return
	}
	for selection := range types.NewMethodSet(t).Methods() {
		if f := selection.Obj().(*types.Func); isAtomic(f) && !d.allowed.Has(atomicPrimitive(f.Name())) && !slices.Contains(d.passed, f) {
			d.passed = append(d.passed, f)
		}
	}
}

func (d *dynamicCalls) refused() (refused []use) {
	for _, a := range d.abstract {
		if i := slices.IndexFunc(d.passed, func(f *types.Func) bool { return maySatisfy(f, a.method) }); i >= 0 {
			what := atomicName(d.passed[i]) + ", reached here through an interface,"
			refused = append(refused, use{pos: a.name.Pos(), what: what, needs: atomicPrimitive(a.method.Name())})
		}
	}
	return refused
}

func maySatisfy(concrete, abstract *types.Func) bool {
	a, b := concrete.Signature(), abstract.Signature()
	return concrete.Name() == abstract.Name() && mayEqual(a.Params(), b.Params()) && mayEqual(a.Results(), b.Results())
}

func mayEqual(a, b *types.Tuple) bool {
	return slices.EqualFunc(slices.Collect(a.Variables()), slices.Collect(b.Variables()), func(a, b *types.Var) bool {
		return types.Identical(a.Type(), b.Type()) || isTypeParameter(a.Type()) || isTypeParameter(b.Type()) ||
			pointee(a.Type()) != nil && pointee(b.Type()) != nil // either may point at something generic
	})
}

func isTypeParameter(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}
