package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"hash/crc32"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	schedPath = "lockstep/checker/sched"
	simPath   = "lockstep/checker/sim"
)

// imports tracks the packages that a file's rendering refers to.
type imports struct {
	needed map[importUse]bool // of the file's own imports
	added  []string           // paths
	linked []string           // paths that must be in the program, though no name refers to them
}

// importUse is a package and the name that a file knows it by, which is "." for a dot import.
type importUse struct{ name, path string }

func (r *renderer) sched(function string, args ...string) string {
	return call(r.qualified(schedPath, function), args...)
}

func (r *renderer) sim(function string, args ...string) string {
	return call(r.qualified(simPath, function), args...)
}

// qualified refers to a name in any package, which it imports.
func (r *renderer) qualified(path, name string) string {
	if !slices.Contains(r.imports.added, path) {
		r.imports.added = append(r.imports.added, path)
	}
	return r.alias(path) + "." + name
}

func (r *renderer) alias(path string) string {
	return r.prefix + "p" + strconv.Itoa(slices.Index(r.imports.added, path))
}

// importedName renders n if it names something of another package's, or the function main.
func (r *renderer) importedName(n ast.Node) (text string, ok bool) {
	qualifier := "."
	id, _ := n.(*ast.Ident)
	if selector, ok := n.(*ast.SelectorExpr); ok && r.info.Selections[selector] == nil {
		if x, ok := selector.X.(*ast.Ident); ok {
			qualifier, id, text = x.Name, selector.Sel, x.Name+"."
		}
	}
	object := r.info.Uses[id]
	if r.ordinary != nil && id != nil && id.Name == "main" && isPackageLevel(r.info.ObjectOf(id)) && is[*types.Func](r.info.ObjectOf(id)) {
		return r.prefix + "main", true // the program gets another
	}
	if !isPackageLevel(object) || object.Pkg() == r.pkg.Types {
		return "", false
	}
	path := object.Pkg().Path()
	if standIn, ok := r.standInFor(path, id.Name); ok {
		return r.qualified(standIn, id.Name), true
	}
	r.imports.needed[importUse{qualifier, path}] = true
	return text + id.Name, true
}

func (r *renderer) importDecls() string {
	var out strings.Builder
	for _, spec := range r.file.Syntax.Imports {
		pkg := r.info.PkgNameOf(spec)
		name := pkg.Name()
		if !r.imports.needed[importUse{name, pkg.Imported().Path()}] {
			name = "_"
		}
		out.WriteString("import " + name + " " + spec.Path.Value + "\n")
	}
	for _, path := range r.imports.added {
		out.WriteString("import " + r.alias(path) + " " + strconv.Quote(path) + "\n")
	}
	for _, path := range r.imports.linked {
		out.WriteString("import _ " + strconv.Quote(path) + "\n")
	}
	return out.String()
}

var foreignName = regexp.MustCompile(`\x01([^\x01]+)\x01\.([\pL\pN_]+)`)

// spell writes t as Go source. It fails for an unexported type of the standard library's, and for
// one that is internal to others.
func (r *renderer) spell(t types.Type) (text string, ok bool) {
	if r.hasForeignField(t) {
		return "", false
	}
	text = types.TypeString(t, func(pkg *types.Package) string {
		if pkg == r.pkg.Types {
			return ""
		}
		return "\x01" + pkg.Path() + "\x01"
	})
	for _, match := range foreignName.FindAllStringSubmatch(text, -1) {
		if !token.IsExported(match[2]) && !r.isRewritten(match[1]) || !r.mayImport(match[1]) {
			return "", false
		}
	}
	return foreignName.ReplaceAllStringFunc(text, func(name string) string {
		match := foreignName.FindStringSubmatch(name)
		return r.foreignType(match[1], match[2])
	}), true
}

func (r *renderer) foreignType(path, name string) string {
	if standIn, ok := r.standInFor(path, name); ok {
		return r.qualified(standIn, name)
	}
	if !token.IsExported(name) {
		name = r.exportedAlias(path, name)
	}
	return r.qualified(path, name)
}

// exportedAlias is the name by which other packages can spell an unexported name of the package at path.
// It differs between packages, for the sake of dot imports.
func (p *packageState) exportedAlias(path, name string) string {
	return "X" + p.prefix + strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(path))), 36) + name
}

// mayImport applies the go command's rule for internal packages.
func (p *packageState) mayImport(path string) bool {
	i := strings.LastIndex("/"+path+"/", "/internal/")
	own := strings.TrimSuffix(p.pkg.Types.Path(), "_test")
	return i < 0 || p.ordinary == nil || i > 0 && strings.HasPrefix(own+"/", path[:i])
}

// hasForeignField reports whether t is made of a struct literal with a field that another package keeps to itself.
func (p *packageState) hasForeignField(t types.Type) bool {
	switch t := t.(type) {
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool {
			return !f.Exported() && f.Pkg() != p.pkg.Types || p.hasForeignField(f.Type())
		})
	case interface{ Elem() types.Type }:
		return p.hasForeignField(t.Elem())
	}
	return false
}
