package source

import (
	"fmt"
	"go/types"
	"path"
	"slices"
	"strings"

	"lockstep/grader/report"
)

const wrongSignature = "wrong signature"

// CheckPackageName returns a [*Fault] unless the exercise's package is named after its folder.
func (p *Program) CheckPackageName() error {
	wanted := path.Base(p.Solution().Dir)
	for _, file := range p.Solution().Files {
		if name := file.Syntax.Name; name.Name != wanted {
			return fault(report.KindBuild, "wrong package name", p.Site(name.Pos()),
				"This file says \"package %s\", but the package must be named after its exercise: write \"package %s\".", name.Name, wanted)
		}
	}
	return nil
}

// CheckSignatures returns a [*Fault] unless New, and the methods of what it returns, are as in the
// starter. The names of types and parameters are free, and so is the kind of type that New returns.
func (p *Program) CheckSignatures() error {
	solution := p.Solution()
	starter, err := p.starter()
	if err != nil {
		return err
	}
	wanted, found := starter.Scope().Lookup("New"), solution.Types.Scope().Lookup("New")
	if signatureOf(wanted) == nil || signatureOf(wanted).Results().Len() != 1 {
		return fmt.Errorf("assignments/%s: the starter needs a function New with one result", solution.Dir)
	}
	if signatureOf(found) == nil {
		return fault(report.KindBuild, "no New", p.Site(solution.Files[0].Syntax.Name.Pos()),
			"Package %s has no function New, so there is nothing to test. Add one:\n  %s", starter.Name(), declaration(wanted))
	}
	c := newComparison(p, starter)
	object, ok := c.constructed(signatureOf(found), signatureOf(wanted))
	if !ok {
		return c.mismatch(wanted, found)
	}
	if list, ok := signatureOf(wanted).Results().At(0).Type().(*types.Slice); ok && !isListOf(object, list.Elem()) {
		return fault(report.KindBuild, wrongSignature, p.Site(found.Pos()), "New has the wrong result.\n  wanted: %s, where %s is %s\n  found:  %s",
			declaration(wanted), types.TypeString(list.Elem(), shortNames(wanted)), list.Elem().Underlying(), declaration(found))
	}
	model := signatureOf(wanted).Results().At(0).Type()
	c.standIns[model.String()] = object
	return c.checkMethods(object, model, found)
}

func (p *Program) starter() (*types.Package, error) {
	return p.library.importEmbedded("lockstep/assignments/" + p.Solution().Dir)
}

// StarterMethods gives the methods that the grader may call on what New returns, and on what those do.
func (p *Program) StarterMethods() (methods []types.Object) {
	starter, err := p.starter()
	if err != nil {
		return nil // CheckSignatures says why
	}
	for pending := []types.Object{starter.Scope().Lookup("New")}; len(pending) > 0; pending = pending[1:] {
		if f := signatureOf(pending[0]); f != nil && f.Results().Len() > 0 {
			for method := range types.NewMethodSet(f.Results().At(0).Type()).Methods() {
				if m := method.Obj(); m.Exported() && !slices.ContainsFunc(methods, func(o types.Object) bool { return o.Pos() == m.Pos() }) {
					methods, pending = append(methods, m), append(pending, m)
				}
			}
		}
	}
	return methods
}

// checkMethods compares the type that a constructor returns with its model in the starter.
func (c *comparison) checkMethods(object, model types.Type, constructor types.Object) error {
	if c.checked[model.String()] {
		return nil
	}
	c.checked[model.String()] = true
	for method := range types.NewMethodSet(model).Methods() {
		if method.Obj().Exported() {
			if err := c.checkMethod(object, method.Obj(), constructor); err != nil {
				return err
			}
		}
	}
	return nil
}

// isListOf reports whether t is a slice of elem, whatever the two types are called.
func isListOf(t, elem types.Type) bool {
	list, ok := t.Underlying().(*types.Slice)
	return ok && types.Identical(list.Elem().Underlying(), elem.Underlying())
}

// TypeParameters counts those of New, in a program that has passed CheckSignatures.
func (p *Program) TypeParameters() int {
	return signatureOf(p.Solution().Types.Scope().Lookup("New")).TypeParams().Len()
}

// signatureOf is nil even for a variable that holds a function, since variables are reset between runs.
func signatureOf(object types.Object) *types.Signature {
	if f, ok := object.(*types.Func); ok {
		return f.Signature()
	}
	return nil
}

// constructed gives the type that found returns, in the type parameters of wanted, if found can be
// called as wanted can.
func (c *comparison) constructed(found, wanted *types.Signature) (types.Type, bool) {
	if found.TypeParams().Len() != wanted.TypeParams().Len() || found.Results().Len() != 1 {
		return nil, false
	}
	var arguments []types.Type
	for parameter := range wanted.TypeParams().TypeParams() {
		arguments = append(arguments, parameter)
	}
	if len(arguments) > 0 {
		instance, err := types.Instantiate(nil, found, arguments, true)
		if err != nil {
			return nil, false
		}
		found = instance.(*types.Signature)
	}
	return found.Results().At(0).Type(), c.fits(wanted.Params(), found.Params()) && found.Variadic() == wanted.Variadic()
}

func (c *comparison) checkMethod(object types.Type, wanted, constructor types.Object) error {
	found, _, needsPointer := types.LookupFieldOrMethod(object, false, nil, wanted.Name())
	name := types.TypeString(object, shortNames(constructor))
	switch _, isMethod := found.(*types.Func); {
	case found == nil && needsPointer:
		return fault(report.KindBuild, wrongSignature, c.Site(constructor.Pos()),
			"%s returns a %s, but %s is a method of *%[2]s. Return a pointer.", constructor.Name(), name, wanted.Name())
	case !isMethod:
		return fault(report.KindBuild, "missing method", c.Site(constructor.Pos()),
			"%s returns %s, which has no method %s.\n  wanted: %s", constructor.Name(), name, wanted.Name(), declaration(wanted))
	case !c.fits(wanted.Type(), found.Type()):
		return c.mismatch(wanted, found)
	}
	for i := range signatureOf(wanted).Results().Len() {
		if model := signatureOf(wanted).Results().At(i).Type(); c.isOwn(model) {
			if err := c.checkMethods(signatureOf(found).Results().At(i).Type(), model, found); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *comparison) mismatch(wanted, found types.Object) error {
	at := c.Site(found.Pos())
	if !slices.ContainsFunc(c.Packages, func(pkg *Package) bool { return pkg.Types == found.Pkg() }) {
		at = c.Site(c.Solution().Types.Scope().Lookup("New").Pos()) // the method comes with an embedded type of Go's
	}
	return fault(report.KindBuild, wrongSignature, at, "%s has the wrong signature.\n  wanted: %s%s\n  found:  %s",
		wanted.Name(), declaration(wanted), c.detail, declaration(found))
}

// declaration gives "func New(n int) *Lock", or "Lock(id int)" for a method.
func declaration(f types.Object) string {
	text := f.Name() + strings.TrimPrefix(types.TypeString(signatureOf(f), shortNames(f)), "func")
	if signatureOf(f).Recv() == nil {
		return "func " + text
	}
	return text
}

// shortNames writes types as the package of object would.
func shortNames(object types.Object) types.Qualifier {
	return func(pkg *types.Package) string {
		if pkg == object.Pkg() {
			return ""
		}
		return pkg.Name()
	}
}
