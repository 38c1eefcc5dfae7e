package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
)

// declaration renders a package-level declaration other than an import.
func (r *renderer) declaration(decl ast.Decl) string {
	if function, ok := decl.(*ast.FuncDecl); ok {
		return r.directives(function.Name, function.Doc) + r.function(function)
	}
	switch d := decl.(*ast.GenDecl); d.Tok {
	case token.IMPORT:
		return ""
	case token.VAR:
		return sequence(each(d.Specs, r.packageVariables)...)
	case token.TYPE:
		return sequence(r.verbatim(d), sequence(each(d.Specs, r.exportType)...))
	}
	return r.verbatim(decl)
}

func (r *renderer) function(decl *ast.FuncDecl) string {
	if decl.Body == nil && r.linksToScheduling(decl.Name) {
		reason := "This calls " + r.linknames[decl.Name.Name] + " through go:linkname, which the scheduler has no stand-in for."
		return r.splice(decl, r.verbatim) + r.refusal(decl, r.lines.PositionFor(decl.Pos(), false).Line, reason)
	}
	return r.splice(decl, func(n ast.Node) string {
		switch {
		case n == decl.Body:
			return r.orRefusal(decl, func() string { return r.functionBody(decl.Body, decl.Type, decl.Recv) })
		case n == decl.Name && decl.Name.Name == "init" && decl.Recv == nil:
			r.inits = append(r.inits, r.fresh())
			return r.inits[len(r.inits)-1]
		}
		return r.verbatim(n)
	})
}

// exportType gives an unexported type of a helper package a name that importers can spell.
func (r *renderer) exportType(s ast.Spec) string {
	spec := s.(*ast.TypeSpec)
	if spec.Name.IsExported() || isBlank(spec.Name) || !r.imported {
		return ""
	}
	alias, original := r.exportedAlias(r.pkg.Types.Path(), spec.Name.Name), spec.Name.Name
	if spec.TypeParams != nil {
		var declarations, names []string
		for _, field := range spec.TypeParams.List {
			for _, name := range field.Names {
				parameter := name.Name
				if isBlank(name) {
					parameter = r.fresh()
				}
				declarations, names = append(declarations, parameter+" "+r.verbatim(field.Type)), append(names, parameter)
			}
		}
		alias, original = alias+"["+commas(declarations)+",]", original+"["+commas(names)+"]"
	}
	return "type " + alias + " = " + original
}

// packageVariables declares variables without their values, and a function that assigns each value.
func (r *renderer) packageVariables(s ast.Spec) string {
	spec := s.(*ast.ValueSpec)
	if directives := r.directives(spec.Names[0], spec.Doc, r.parents[spec].(*ast.GenDecl).Doc); directives != "" && spec.Values == nil {
		r.ordinary.given[r.info.Defs[spec.Names[0]]] = true
		return directives + r.bareVariables(spec)
	}
	parts := []string{r.bareVariables(spec)}
	for i, value := range spec.Values {
		names := spec.Names
		if len(spec.Values) == len(names) {
			names = names[i : i+1]
		}
		left := commas(each(names, func(name *ast.Ident) string { return name.Name }))
		if left == "_" && spec.Type != nil {
			left = "var _ " + r.verbatim(spec.Type)
		}
		r.initialisers[value] = r.fresh()
		parts = append(parts, "func "+r.initialisers[value]+"() "+r.orRefusal(spec, func() string {
			return block(r.simple(func() string { return r.mark(value.Pos()) + left + " = " + r.value(value) }, value))
		}))
	}
	return sequence(parts...)
}

func (r *renderer) bareVariables(spec *ast.ValueSpec) string {
	var declarations []string
	for _, name := range spec.Names {
		if spec.Type != nil {
			declarations = append(declarations, "var "+name.Name+" "+r.verbatim(spec.Type))
		} else if typ, ok := r.spell(r.info.Defs[name].Type()); ok {
			declarations = append(declarations, "var "+name.Name+" "+typ)
		} else {
			// Only the value can say what the type is, so it is also evaluated as the process starts.
			declarations = append(declarations[:0], "var "+r.verbatim(spec))
			break
		}
	}
	return sequence(declarations...)
}

// reset registers the function that starts the package afresh for each run.
func (r *renderer) reset() string {
	var statements []string
	scope := r.pkg.Types.Scope()
	for _, name := range scope.Names() {
		if v := scope.Lookup(name); is[*types.Var](v) && (r.ordinary == nil || !r.ordinary.given[v]) {
			statements = append(statements, r.sim("Zero", "&"+name, strconv.Quote(name)))
		}
	}
	for _, initialiser := range r.info.InitOrder {
		statements = append(statements, call(r.initialisers[initialiser.Rhs]))
	}
	for _, init := range r.inits {
		statements = append(statements, call(init))
	}
	if r.ordinary != nil {
		return r.register(block(statements...))
	}
	if statements == nil {
		return ""
	}
	return "func init() " + block(r.sched("OnReset", "func() "+block(statements...)))
}
