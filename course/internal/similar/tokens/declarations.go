package tokens

import (
	"go/ast"
	"go/token"
	"maps"
	"slices"
)

// reader turns declarations into parts.
type reader struct {
	names
	api      API
	packages map[string]bool // the author's own
	parts    []*part         // one for each declaration

	declaration                 // the one being read
	changed     map[string]bool // in it
	results     []*ast.Ident    // of the function being read
	part        *part           // which takes the tokens
}

func lower(declarations []declaration, api API) *reader {
	r := &reader{
		names: names{globals: map[string]*symbol{}, members: map[string]*symbol{}, locals: map[string]*symbol{}},
		api:   api, packages: map[string]bool{},
	}
	changes, anywhere := make([]map[string]bool, len(declarations)), map[string]bool{}
	for i, d := range declarations {
		r.packages[d.file.pkg], changes[i] = true, changed(d.node)
		maps.Copy(anywhere, changes[i])
		for _, name := range d.names() {
			r.in(r.tableOf(d.node), name).declared = true
		}
	}
	r.evaluate(declarations, anywhere)
	top := &part{kept: true}
	for i, d := range declarations {
		r.declaration, r.changed, r.part = d, changes[i], top
		switch node := d.node.(type) {
		case *ast.FuncDecl:
			r.function(node)
		case *ast.GenDecl:
			r.specs(node, func(name string) *symbol { return r.in(r.globals, name) })
		default:
			r.add(func(*part) { r.plain(node) })
		}
	}
	r.parts = top.inner
	return r
}

func (r *reader) tableOf(d ast.Decl) map[string]*symbol {
	if f, ok := d.(*ast.FuncDecl); ok && f.Recv != nil {
		return r.members
	}
	return r.globals
}

// evaluate finds the values of constants, and of variables that are never changed. One may depend
// on a later one, so it takes a few rounds.
func (r *reader) evaluate(declarations []declaration, changed map[string]bool) {
	var specs []*ast.ValueSpec
	for _, d := range declarations {
		if group, ok := d.node.(*ast.GenDecl); ok {
			for _, spec := range group.Specs {
				if spec, ok := spec.(*ast.ValueSpec); ok && len(spec.Names) == len(spec.Values) {
					specs = append(specs, spec)
				}
			}
		}
	}
	for _, spec := range slices.Repeat(specs, 4) {
		for i, name := range spec.Names {
			if !changed[name.Name] {
				r.in(r.globals, name.Name).value = r.value(spec.Values[i])
			}
		}
	}
}

// roots gives what is used from outside.
func (r *reader) roots() (roots []*symbol) {
	declares := func(name string) bool { return r.in(r.globals, name).declared || r.in(r.members, name).declared }
	fits := len(r.api) > 0
	for name := range r.api {
		fits = fits && declares(name)
	}
	for _, table := range []map[string]*symbol{r.globals, r.members} {
		for name, s := range table {
			if r.api[name] || name == "init" && s == r.globals[name] || !fits && (ast.IsExported(name) || name == "main") {
				roots = append(roots, s)
			}
		}
	}
	return roots
}

// add makes a part inside the current one, and lets fill write to it.
func (r *reader) add(fill func(*part)) {
	p := &part{outer: r.part}
	r.part.inner, r.part = append(r.part.inner, p), p
	fill(p)
	r.part = p.outer
}

func (r *reader) function(f *ast.FuncDecl) {
	defer r.scope()()
	r.add(func(p *part) {
		p.serves = r.in(r.tableOf(f), f.Name.Name)
		p.serves.bodies = append(p.serves.bodies, p)
		receiver, parameters := receiverOf(f)
		if receiver != "" {
			p.owner = r.in(r.globals, receiver)
		}
		for _, name := range parameters {
			r.declare(name.Name)
		}
		r.name(f.Name, p.serves)
		r.signature(f.Recv, f.Type)
		if r.api[f.Name.Name] { // its signature is the starter's
			p.items, p.unsaid = p.items[:1], p.items[1:]
		}
		r.body(f.Type, f.Body)
	})
}

// signature writes the types, and declares the names.
func (r *reader) signature(receiver *ast.FieldList, f *ast.FuncType) {
	for _, list := range []*ast.FieldList{f.TypeParams, receiver, f.Params, f.Results} {
		for _, field := range fieldsOf(list) {
			r.expr(field.Type)
			for _, name := range field.Names {
				r.declare(name.Name)
			}
		}
	}
}

func (r *reader) body(f *ast.FuncType, body *ast.BlockStmt) {
	defer func(outer []*ast.Ident) { r.results = outer }(r.results)
	r.results = nil
	for _, field := range fieldsOf(f.Results) {
		r.results = append(r.results, field.Names...)
	}
	if body != nil {
		r.statements(body.List)
	}
}

func fieldsOf(list *ast.FieldList) []*ast.Field {
	if list == nil {
		return nil
	}
	return list.List
}

// specs reads types, variables and constants, at any level.
func (r *reader) specs(group *ast.GenDecl, declare func(name string) *symbol) {
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			r.typeSpec(spec, declare(spec.Name.Name))
		case *ast.ValueSpec:
			targets := make([]ast.Expr, len(spec.Names))
			for i, name := range spec.Names {
				targets[i] = name
			}
			if len(spec.Values) > 0 {
				r.assign(targets, token.DEFINE, spec.Values, declare)
				continue
			}
			r.typed(spec.Names, spec.Type, declare)
		}
	}
}

func (r *reader) typeSpec(spec *ast.TypeSpec, s *symbol) {
	defer r.scope()()
	s.judged, s.harmless = true, true // calling it converts
	r.add(func(p *part) {
		p.serves = s
		r.word("type", spec.Pos())
		r.name(spec.Name, s)
		r.signature(nil, &ast.FuncType{TypeParams: spec.TypeParams})
		r.expr(spec.Type)
	})
}

// fields reads those of a struct or interface, in an order that does not depend on the author's.
func (r *reader) fields(list *ast.FieldList) {
	first := len(r.part.inner)
	for _, field := range fieldsOf(list) {
		if len(field.Names) == 0 {
			r.add(func(p *part) { p.needed = true; r.expr(field.Type) })
		}
		r.typed(field.Names, field.Type, func(name string) *symbol { return r.in(r.members, name) })
	}
	slices.SortStableFunc(r.part.inner[first:], func(a, b *part) int { return compareShapes(a.items, b.items) })
}

// typed reads "a, b T" as "a T; b T". It repeats only the start of T, or nested lists would multiply.
func (r *reader) typed(names []*ast.Ident, of ast.Expr, declare func(name string) *symbol) {
	var start []item
	for i, name := range names {
		r.add(func(p *part) {
			r.word("", name.Pos())
			if p.items = append(p.items, start...); i == 0 {
				r.expr(of)
				start = p.items[1:min(len(p.items), 12)]
			}
			p.serves = declare(name.Name)
			p.items[0] = r.named(name, p.serves)
		})
	}
}
