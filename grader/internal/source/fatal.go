package source

import (
	"bytes"
	"go/ast"
	"strings"
)

// NativeTexts gives the files for a build that runs on real goroutines, by their paths. They differ
// from the program's in one way: log.Fatal becomes log.Panic, which leaves a line to point at.
func (p *Program) NativeTexts() map[string][]byte {
	texts := p.Texts()
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			text := bytes.Clone(texts[file.Path])
			for node := range ast.Preorder(file.Syntax) {
				if selector, ok := node.(*ast.SelectorExpr); ok && pkg.isFatal(selector) {
					copy(text[p.Fset.PositionFor(selector.Sel.Pos(), false).Offset:], "Panic")
				}
			}
			texts[file.Path] = text
		}
	}
	return texts
}

func (p *Package) isFatal(selector *ast.SelectorExpr) bool {
	// A type that embeds a logger may have a Panic of its own.
	if method := p.Info.Selections[selector]; method != nil && len(method.Index()) > 1 {
		return false
	}
	used := p.Info.Uses[selector.Sel]
	return used != nil && used.Pkg() != nil && used.Pkg().Path() == "log" && strings.HasPrefix(used.Name(), "Fatal")
}
