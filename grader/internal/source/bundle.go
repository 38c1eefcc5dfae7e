package source

import (
	"context"
	"go/token"
	"slices"
	"strconv"

	"lockstep/grader/internal/toolchain"
	"lockstep/internal/exercise"
)

// Bundle is a parsed program as plain data, with all that it takes to check its types.
type Bundle struct {
	Packages []BundledPackage
	Standard toolchain.Standard
	Own      exercise.Files
}

// BundledPackage is a [Package] without syntax or types.
type BundledPackage struct {
	Dir   string
	Paths []string
	Texts [][]byte
}

// Bundle compiles the standard packages that p, its starter and the kit import. It looks at no
// more than the imports of p, so no program can make it slow.
func (p *Program) Bundle(ctx context.Context, tools *toolchain.Toolchain) (b Bundle, err error) {
	b.Own = p.own
	imports := p.standardImports()
	for _, dir := range []string{p.Solution().Dir, "kit"} {
		if own, err := Parse(Starters(p.own), dir); err == nil {
			imports = append(imports, own.standardImports()...)
		}
	}
	for _, pkg := range p.Packages {
		bundled := BundledPackage{Dir: pkg.Dir}
		for _, file := range pkg.Files {
			bundled.Paths, bundled.Texts = append(bundled.Paths, file.Path), append(bundled.Texts, file.Text)
		}
		b.Packages = append(b.Packages, bundled)
	}
	b.Standard, err = tools.Standard(ctx, imports)
	return b, err
}

func (p *Program) standardImports() (paths []string) {
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			for _, spec := range file.Syntax.Imports {
				if path, _ := strconv.Unquote(spec.Path.Value); Importable(path) && !slices.Contains(paths, path) {
					paths = append(paths, path)
				}
			}
		}
	}
	return paths
}

// Parse gives the program back, without its saved text.
func (b Bundle) Parse() (*Program, error) {
	p := &Program{Fset: token.NewFileSet(), own: b.Own}
	for _, bundled := range b.Packages {
		pkg := &Package{Dir: bundled.Dir}
		for i, text := range bundled.Texts {
			syntax, err := parse(p.Fset, bundled.Paths[i], text)
			if err != nil {
				return nil, err
			}
			pkg.Files = append(pkg.Files, &File{Path: bundled.Paths[i], Text: text, Syntax: syntax})
		}
		p.Packages = append(p.Packages, pkg)
	}
	return p, nil
}
