package rules

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
)

// declaration is a function, a method or one spec of a var, const or type declaration.
type declaration struct {
	node     ast.Node
	info     *types.Info
	declares []types.Object
	always   bool // it runs when the program starts
}

func declarations(p *source.Program) (all []declaration) {
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			ast.Inspect(file.Syntax, func(n ast.Node) bool {
				d, ok := declare(pkg.Info, n)
				if ok {
					all = append(all, d)
				}
				return !ok
			})
		}
	}
	return all
}

func declare(info *types.Info, n ast.Node) (declaration, bool) {
	d := declaration{node: n, info: info}
	switch n := n.(type) {
	case *ast.FuncDecl:
		d.declares, d.always = []types.Object{info.Defs[n.Name]}, n.Name.Name == "init" && n.Recv == nil
	case *ast.TypeSpec:
		d.declares = []types.Object{info.Defs[n.Name]}
	case *ast.ValueSpec:
		for _, name := range n.Names {
			d.declares = append(d.declares, info.Defs[name])
		}
		_, variable := d.declares[0].(*types.Var)
		d.always = variable && len(n.Values) > 0 // an initialiser runs even if nobody uses its variable
	default:
		return d, false
	}
	return d, true
}

// Methods that are looked for in a value without being part of the interface that it is passed as.
var (
	soughtInErrors = strings.Fields("Error Unwrap Is As")
	soughtInValues = strings.Fields(`String GoString Format Scan MarshalJSON UnmarshalJSON MarshalText UnmarshalText AppendText
		IsZero WriteTo ReadFrom WriteString ReadByte ReadRune UnreadRune Close Uint64 AfterFunc`)
)

// liveness works out which declarations can run, or shape what does. A method is live if live code
// names it, or if its type is live and a method of that name may be called through an interface.
type liveness struct {
	declared map[types.Object]declaration
	methods  map[string][]*types.Func // of live types, by name
	called   map[string]bool          // through an interface
	used     map[types.Object]bool
	seen     map[types.Type]bool // by lend
	live     []declaration
}

// liveDeclarations starts from some objects that the grader uses, and from the methods of what those
// return that the starter has too. So one helper package can serve exercises that allow different primitives.
func liveDeclarations(p *source.Program, entries, methods []types.Object) []declaration {
	l := liveness{
		declared: map[types.Object]declaration{}, methods: map[string][]*types.Func{},
		called: map[string]bool{}, used: map[types.Object]bool{}, seen: map[types.Type]bool{},
	}
	for _, d := range declarations(p) {
		if d.always {
			l.live = append(l.live, d)
			continue
		}
		for _, object := range d.declares {
			l.declared[object] = d
		}
	}
	l.call(soughtInErrors...)
	for _, method := range methods {
		l.lend(method.Type(), source.KitPath) // a family is handed interfaces as the kit is
	}
	for _, entry := range entries {
		l.enter(entry, methods)
	}
	for read := 0; read < len(l.live); { // reading one brings others to life
		d := l.live[read]
		read++
		for n := range ast.Preorder(d.node) {
			if name, ok := n.(*ast.Ident); ok {
				l.use(d.info.Uses[name])
			}
		}
	}
	return l.live
}

func (l *liveness) enter(entry types.Object, methods []types.Object) {
	if !l.use(entry) {
		return
	}
	if f, ok := entry.(*types.Func); ok {
		for result := range f.Signature().Results().Variables() {
			for _, wanted := range methods {
				method, _, _ := types.LookupFieldOrMethod(result.Type(), true, nil, wanted.Name())
				l.enter(method, methods)
			}
		}
	}
}

// use reports whether this is the first use of object.
func (l *liveness) use(object types.Object) bool {
	f, isFunc := object.(*types.Func)
	if isFunc {
		object = f.Origin()
	}
	if object == nil || l.used[object] {
		return false
	}
	l.used[object] = true
	if isFunc && f.Signature().Recv() != nil && types.IsInterface(f.Signature().Recv().Type()) {
		l.call(f.Name())
	}
	if d, ok := l.declared[object]; ok {
		l.live = append(l.live, d)
		for _, sibling := range d.declares {
			delete(l.declared, sibling)
		}
		l.addMethods(object)
	} else if pkg := object.Pkg(); pkg != nil && (pkg.Path() == source.KitPath || source.Importable(pkg.Path())) {
		l.lend(object.Type(), pkg.Path())
	}
	return true
}

func (l *liveness) addMethods(object types.Object) {
	if named, ok := object.Type().(*types.Named); ok && named.Obj() == object {
		for method := range named.Methods() {
			if l.methods[method.Name()] = append(l.methods[method.Name()], method); l.called[method.Name()] {
				l.use(method)
			}
		}
	}
}

func (l *liveness) call(names ...string) {
	for _, name := range names {
		if !l.called[name] {
			l.called[name] = true
			for _, method := range l.methods[name] {
				l.use(method)
			}
		}
	}
}

// lend takes every interface in t, which is part of a library, for one whose methods the library calls.
func (l *liveness) lend(t types.Type, library string) {
	switch t := types.Unalias(t).(type) {
	case *types.Interface:
		for method := range t.Methods() {
			l.call(method.Name())
		}
		if !slices.Contains([]string{"sync", "sync/atomic", source.KitPath}, library) { // these only keep what they are given
			l.call(soughtInValues...)
		}
	case *types.Named:
		if !l.seen[t] {
			l.seen[t] = true
			l.lend(t.Underlying(), library)
		}
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() {
				l.lend(field.Type(), library)
			}
		}
	default:
		for _, part := range source.Parts(t) {
			l.lend(part, library)
		}
	}
}
