package rules

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/grader/internal/source"
)

const (
	importsOffer = "You may import packages of your own, " + source.KitPath + ", sync, sync/atomic, time, runtime, " +
		"math/rand, fmt and log, and standard packages that only compute, such as math, slices, sort and strings."
	plainGo = "A solution is plain Go source, with nothing linked or embedded from elsewhere."
)

// The loader has turned every harmless directive into a plain comment.
var directive = regexp.MustCompile(`^//go:\w+`)

// reachesOutside lists the imports, directives and declarations that bring in foreign code or data.
func reachesOutside(p *source.Program, imports []string) (refused []use) {
	refuse := func(pos token.Pos, what, why string) { refused = append(refused, use{pos: pos, what: what, why: why}) }
	offer := importsOffer
	if len(imports) > 0 {
		offer += " This exercise adds " + strings.Join(imports, ", ") + "."
	}
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			for _, spec := range file.Syntax.Imports {
				if path, _ := strconv.Unquote(spec.Path.Value); path == "C" {
					refuse(spec.Pos(), "Cgo", plainGo)
				} else if !mayImport(p, path) && !slices.Contains(imports, path) {
					refuse(spec.Pos(), "Importing "+strconv.Quote(path), offer)
				}
			}
			ast.Inspect(file.Syntax, func(n ast.Node) bool {
				if f, ok := n.(*ast.FuncDecl); ok && f.Body == nil {
					refuse(f.Pos(), "A function without a body", plainGo)
				}
				return n == file.Syntax
			})
			for _, c := range comments(file.Syntax) {
				if name := directive.FindString(c.Text); name != "" {
					refuse(c.Pos(), name, plainGo)
				}
			}
		}
	}
	return refused
}

func mayImport(p *source.Program, path string) bool {
	return path == source.KitPath || source.Importable(path) ||
		slices.ContainsFunc(p.Packages, func(own *source.Package) bool { return own.ImportPath() == path })
}

func comments(file *ast.File) (all []*ast.Comment) {
	for _, group := range file.Comments {
		all = append(all, group.List...)
	}
	return all
}
