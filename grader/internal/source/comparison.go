package source

import (
	"fmt"
	"go/types"
	"slices"
)

// comparison sets a solution's types beside the starter's. Wherever the starter names a type of its own,
// as Begin does a transaction, one of the solution's stands in for it.
type comparison struct {
	*Program
	model    *types.Package        // the starter
	standIns map[string]types.Type // by the starter's type
	checked  map[string]bool       // the starter's types whose methods have been compared
	detail   string                // of a misfit that the two declarations do not show
}

func newComparison(p *Program, starter *types.Package) *comparison {
	return &comparison{Program: p, model: starter, standIns: map[string]types.Type{}, checked: map[string]bool{}}
}

// isOwn reports whether the starter declares t, or what t points to.
func (c *comparison) isOwn(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Pkg() == c.model
}

// fits is [types.Identical], but for the starter's own types.
func (c *comparison) fits(wanted, found types.Type) bool {
	wanted, found = types.Unalias(wanted), types.Unalias(found)
	if c.isOwn(wanted) {
		return c.standsIn(wanted, found)
	}
	wantedShape, wantedParts := takeApart(wanted)
	foundShape, foundParts := takeApart(found)
	return types.Identical(wanted, found) || wantedShape != "" && wantedShape == foundShape && slices.EqualFunc(wantedParts, foundParts, c.fits)
}

// standsIn takes the first type that it is offered for one of the starter's, and from then on no other.
func (c *comparison) standsIn(wanted, found types.Type) bool {
	short := func(t types.Type) string { return types.TypeString(t, func(*types.Package) string { return "" }) }
	if known, ok := c.standIns[wanted.String()]; ok {
		if !types.Identical(known, found) && short(known) != short(wanted) {
			c.detail = fmt.Sprintf(", where %s stands for your %s", short(wanted), short(known))
		}
		return types.Identical(known, found)
	}
	if c.standIns[wanted.String()] = found; isData(wanted) && !c.fits(wanted.Underlying(), found.Underlying()) {
		c.detail = fmt.Sprintf(", where %s is %s", short(wanted), short(wanted.Underlying()))
		return false
	}
	return true
}

// isData reports whether callers use a type by what it holds, and not by its methods or as a mere token.
func isData(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Pointer, *types.Interface:
		return false
	case *types.Struct:
		if u.NumFields() == 0 || !u.Field(0).Exported() {
			return false
		}
	}
	return types.NewMethodSet(t).Len() == 0
}

// takeApart gives the types that t is made of, and all else about it as text. That is "" if it has no parts.
func takeApart(t types.Type) (shape string, parts []types.Type) {
	switch t := t.(type) {
	case *types.Pointer:
		return "*", []types.Type{t.Elem()}
	case *types.Slice:
		return "[]", []types.Type{t.Elem()}
	case *types.Array:
		return fmt.Sprint("array ", t.Len()), []types.Type{t.Elem()}
	case *types.Chan:
		return fmt.Sprint("chan ", t.Dir()), []types.Type{t.Elem()}
	case *types.Map:
		return "map", []types.Type{t.Key(), t.Elem()}
	case *types.Signature:
		return fmt.Sprint("func ", t.Variadic()), []types.Type{t.Params(), t.Results()}
	case *types.Named:
		return t.Origin().String(), slices.Collect(t.TypeArgs().Types())
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
		return "tuple", parts
	case *types.Struct:
		shape = "struct"
		for field := range t.Fields() {
			shape, parts = shape+" "+field.Name(), append(parts, field.Type())
		}
	}
	return shape, parts
}
