package rules

import (
	"go/ast"
	"go/types"
	"slices"

	"lockstep/grader/internal/source"
)

// declaration is a function, a method or one spec of a var, const or type declaration.
type declaration struct {
	node ast.Node
	info *types.Info
	// owners are the objects whose use brings it to life. A method lives with its type.
	owners []types.Object
	always bool
}

func declarations(p *source.Program) (all []declaration) {
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			ast.Inspect(file.Syntax, func(n ast.Node) bool {
				d, ok := declare(pkg.Info, n)
				if ok {
					d.always = d.always || pkg == p.Solution()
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
		d.owners, d.always = []types.Object{info.Defs[n.Name]}, n.Name.Name == "init" && n.Recv == nil
		if f, ok := info.Defs[n.Name].(*types.Func); ok && n.Recv != nil {
			receiver := types.Unalias(f.Signature().Recv().Type())
			if elem := pointee(receiver); elem != nil {
				receiver = elem
			}
			d.owners = []types.Object{receiver.(*types.Named).Obj()}
		}
	case *ast.TypeSpec:
		d.owners = []types.Object{info.Defs[n.Name]}
	case *ast.ValueSpec:
		d.always = len(n.Values) > 0 // an initialiser runs even if nobody uses its variable
		for _, name := range n.Names {
			d.owners = append(d.owners, info.Defs[name])
		}
	default:
		return d, false
	}
	return d, true
}

// liveDeclarations gives all of the exercise's own package, and what it uses of the others. So one
// helper package can serve exercises that allow different primitives.
func liveDeclarations(p *source.Program) map[ast.Node]bool {
	all := declarations(p)
	owned := map[types.Object][]declaration{}
	for _, d := range all {
		for _, owner := range d.owners {
			owned[owner] = append(owned[owner], d)
		}
	}
	live := map[ast.Node]bool{}
	pending := slices.DeleteFunc(all, func(d declaration) bool { return !d.always })
	for ; len(pending) > 0; pending = pending[1:] {
		d := pending[0]
		if live[d.node] {
			continue
		}
		live[d.node] = true
		for n := range ast.Preorder(d.node) {
			if name, ok := n.(*ast.Ident); ok && d.info.Uses[name] != nil {
				pending = append(pending, owned[d.info.Uses[name]]...)
				delete(owned, d.info.Uses[name])
			}
		}
	}
	return live
}
