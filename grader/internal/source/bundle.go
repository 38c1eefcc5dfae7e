package source

import (
	"go/token"

	"lockstep/internal/exercise"
)

// Bundle is a parsed program as plain data, with all that it takes to check its types.
type Bundle struct {
	Packages []BundledPackage
	Own      exercise.Files
}

// BundledPackage is a [Package] without syntax or types.
type BundledPackage struct {
	Dir   string
	Paths []string
	Texts [][]byte
}

// Bundle gives p as plain data.
func (p *Program) Bundle() Bundle {
	b := Bundle{Own: p.own}
	for _, pkg := range p.Packages {
		bundled := BundledPackage{Dir: pkg.Dir}
		for _, file := range pkg.Files {
			bundled.Paths, bundled.Texts = append(bundled.Paths, file.Path), append(bundled.Texts, file.Text)
		}
		b.Packages = append(b.Packages, bundled)
	}
	return b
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
