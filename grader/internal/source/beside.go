package source

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/assignments"
	"lockstep/grader/job"
)

// Beside gives the files of a type-checked program by their paths in the module [DefaultModule], fit
// to be compiled with some tests. A test in the solution's own package shares its names. So a name of
// the student's is changed if it would collide with one of theirs, which a student cannot foresee, or
// would hide one of Go's, as `const true = false` does.
func (p *Program) Beside(tests [][]byte) map[string][]byte {
	taken, files := p.namesOf(tests), map[string][]byte{}
	suffix := "_"
	for slices.ContainsFunc(slices.Concat(tests, p.texts()), regexp.MustCompile(`[\pL\d]`+suffix+`([^\pL\d_]|$)`).Match) {
		suffix += "_"
	}
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			files[file.Path] = p.renamed(pkg.Info, file, taken, suffix)
		}
	}
	return files
}

func (p *Program) texts() (texts [][]byte) {
	for _, text := range p.Texts() {
		texts = append(texts, text)
	}
	return texts
}

// takenNames are those that the student's code must leave to tests in its package.
type takenNames struct {
	declared, inScope map[string]bool // by the tests; and those, their imports and Go's own
}

var word = regexp.MustCompile(`\w+`)

func (p *Program) namesOf(tests [][]byte) takenNames {
	taken := takenNames{map[string]bool{}, map[string]bool{}}
	for _, text := range tests {
		syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
		if err != nil || syntax.Name.Name != p.Solution().Types.Name() {
			continue
		}
		names := types.Universe.Names()
		for _, name := range assignments.Declared(syntax) {
			taken.declared[name.Name], names = true, append(names, name.Name)
		}
		for _, spec := range syntax.Imports { // a package's name is some word of its path
			names = append(append(names, spec.Name.String()), word.FindAllString(spec.Path.Value, -1)...)
		}
		for _, name := range names {
			taken.inScope[name] = true
		}
	}
	for _, name := range append(p.starterNames(), "_", "init") {
		delete(taken.inScope, name)
	}
	delete(taken.declared, "_")
	return taken
}

func (p *Program) starterNames() (names []string) {
	if starter, err := Parse(Starters(p.own), p.Solution().Dir); err == nil {
		for _, file := range starter.Solution().Files {
			for _, name := range assignments.Declared(file.Syntax) {
				names = append(names, name.Name)
			}
		}
	}
	return names
}

// mustYield reports whether an object's name is taken. An embedded field is named after its type.
func (p *Program) mustYield(object types.Object, taken takenNames) bool {
	solution := p.Solution().Types
	if object == nil || object.Pkg() != solution {
		return false
	}
	switch object := object.(type) {
	case *types.PkgName:
		return taken.declared[object.Name()]
	case *types.Var:
		if object.Embedded() {
			t := object.Origin().Type()
			if pointer, ok := t.(*types.Pointer); ok {
				t = pointer.Elem()
			}
			named, ok := t.(interface{ Obj() *types.TypeName })
			return ok && p.mustYield(named.Obj(), taken)
		}
	}
	return taken.inScope[object.Name()] && solution.Scope().Lookup(object.Name()) == object
}

// renamed keeps every line where it is.
func (p *Program) renamed(info *types.Info, file *File, taken takenNames, suffix string) []byte {
	var text []byte
	copied := 0
	replace := func(from, to token.Pos, with string) {
		text = append(append(text, file.Text[copied:p.Fset.PositionFor(from, false).Offset]...), with...)
		copied = p.Fset.PositionFor(to, false).Offset
	}
	for n := range ast.Preorder(file.Syntax) {
		switch n := n.(type) {
		case *ast.Ident:
			if n.End() > file.Syntax.FileStart+token.Pos(copied) && p.mustYield(cmp.Or(info.Uses[n], info.Defs[n]), taken) {
				replace(n.End(), n.End(), suffix)
			}
		case *ast.ImportSpec:
			imported, _ := strconv.Unquote(n.Path.Value) // the parser has accepted it
			if dir, own := strings.CutPrefix(imported, job.SubmissionPrefix); own {
				imported = path.Join(DefaultModule, dir)
			}
			name := ""
			if object := info.PkgNameOf(n); object != nil && p.mustYield(object, taken) {
				name = object.Name() + suffix
			} else if n.Name != nil {
				name = n.Name.Name
			}
			replace(n.Pos(), n.End(), fmt.Sprintf("%s %q", name, imported))
		}
	}
	return append(text, file.Text[copied:]...)
}

// Departures lists the exported declarations of the starter that the solution lacks, or has with other types.
func (p *Program) Departures() (wanted []string) {
	starter, err := p.starter()
	if err != nil {
		return nil
	}
	found := exportedAPI(p.Solution().Types)
	return slices.DeleteFunc(exportedAPI(starter), func(d string) bool { return slices.Contains(found, d) })
}

var parameterName = regexp.MustCompile(`([(,] ?)\w+ `)

func exportedAPI(pkg *types.Package) (all []string) {
	add := func(owner string, object types.Object) {
		if object.Exported() {
			all = append(all, owner+object.Name()+" "+parameterName.ReplaceAllString(types.TypeString(object.Type(), shortNames(object)), "$1"))
		}
	}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if _, isType := object.(*types.TypeName); !isType {
			add("", object)
			continue
		}
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			add(name+".", method.Obj())
		}
	}
	return all
}
