package source

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"slices"
	"strings"
	"sync"
)

// Programs are checked against the standard library of toolchain.Language, whichever Go is installed.
// So a name that a later Go has added is undefined on every machine, and no compiler's output is read.

// standardSources gives the declarations in [standardAPI] by import path.
var standardSources = sync.OnceValue(func() map[string]string {
	sources := map[string]string{}
	for section := range strings.SplitSeq(standardAPI, sectionMark) {
		path, text, _ := strings.Cut(section, "\n")
		sources[path] = text
	}
	return sources
})

// sectionMark comes before the import path of each package in [standardAPI].
const sectionMark = "\n// "

func isStandard(path string) bool { return slices.Contains(strings.Fields(standardPaths), path) }

// importStandard also serves the packages that only others of the standard library may import.
func (l *library) importStandard(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	if pkg := l.standard[path]; pkg != nil {
		return pkg, nil
	}
	syntax, err := parser.ParseFile(l.program.Fset, path, standardSources()[path], parser.SkipObjectResolution)
	if err == nil {
		config := types.Config{Importer: importerFunc(l.importStandard), Sizes: sizes, IgnoreFuncBodies: true}
		l.standard[path], err = config.Check(path, l.program.Fset, []*ast.File{syntax}, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("the grader's description of package %s is broken: %w", path, err)
	}
	return l.standard[path], nil
}

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }
