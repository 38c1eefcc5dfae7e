package work

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// outline is what some Go files declare. It is read from syntax alone, so broken code has one too.
type outline struct {
	pkg     string
	broken  bool
	hasNew  bool
	methods map[string]bool // the exported ones, by name
	shapes  map[string]bool // those and New, each with the number of its parameters and results
	imports []string
	texts   []string // a digest of each file, comments and layout aside
}

func outlineOf(text []byte) outline {
	o := outline{methods: map[string]bool{}, shapes: map[string]bool{}}
	syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	o.pkg, o.broken = strings.ToLower(syntax.Name.Name), err != nil
	o.texts = []string{fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(source.Tokens(text), "\x00"))))}
	for _, spec := range syntax.Imports {
		o.imports = append(o.imports, strings.Trim(spec.Path.Value, "\"`"))
	}
	for _, decl := range syntax.Decls {
		f, ok := decl.(*ast.FuncDecl)
		switch {
		case !ok || !f.Name.IsExported():
			continue
		case f.Recv != nil:
			o.methods[f.Name.Name] = true
		case f.Name.Name == "New":
			o.hasNew = true
		default:
			continue
		}
		o.shapes[fmt.Sprint(f.Name.Name, " ", f.Type.TypeParams.NumFields(), f.Type.Params.NumFields(), f.Type.Results.NumFields())] = true
	}
	return o
}

func merged(parts ...outline) outline {
	o := outline{methods: map[string]bool{}, shapes: map[string]bool{}}
	for _, part := range parts {
		o.pkg, o.broken, o.hasNew = part.pkg, o.broken || part.broken, o.hasNew || part.hasNew
		maps.Copy(o.methods, part.methods)
		maps.Copy(o.shapes, part.shapes)
		o.imports, o.texts = append(o.imports, part.imports...), append(o.texts, part.texts...)
	}
	slices.Sort(o.texts)
	return o
}

func starterOf(e exercise.Exercise) outline {
	var parts []outline
	for _, text := range source.StarterTexts(e) {
		parts = append(parts, outlineOf(text))
	}
	return merged(parts...)
}

func (o outline) sameAs(other outline) bool { return slices.Equal(o.texts, other.texts) }

// fits reports whether o declares all that a starter does.
func (o outline) fits(starter outline) bool {
	for shape := range starter.shapes {
		if !o.shapes[shape] {
			return false
		}
	}
	return true
}

// resembles reports whether o could be an attempt at a starter, however poor.
func (o outline) resembles(starter outline) bool {
	for name := range starter.methods {
		if o.methods[name] {
			return true
		}
	}
	return o.broken || o.hasNew && (len(o.methods) == 0 || len(starter.methods) == 0)
}
