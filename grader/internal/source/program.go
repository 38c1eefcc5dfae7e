// Package source reads the code of one exercise and type-checks it.
package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"

	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// KitPath is the import path of the one package of ours that students may import.
const KitPath = "lockstep/assignments/kit"

// Program is the code of one exercise: its package and the student's packages that it imports.
type Program struct {
	Fset     *token.FileSet
	Packages []*Package // each after those that it imports, so the exercise's own comes last
	// Saved holds each file by its path, before imports and directives were changed. It is what a
	// student should be shown.
	Saved map[string][]byte
	// Asides are the print statements that the rewritten copy keeps out of the schedule. Grading has none.
	Asides map[ast.Stmt]bool

	own     exercise.Files // see [Submission.Given]
	library *library
}

// Package is one type-checked package of the student's.
type Package struct {
	Dir   string // relative to the submission, with slashes; a child imports it under job.SubmissionPrefix
	Types *types.Package
	Info  *types.Info // with every map filled in
	Files []*File
}

// File is one source file, as every check sees it: no BOM, LF line ends, and imports of the
// student's own packages already under job.SubmissionPrefix. Lines are as the student saved them.
type File struct {
	Path   string // relative to the submission, with slashes
	Text   []byte
	Syntax *ast.File
}

// Solution is the exercise's own package.
func (p *Program) Solution() *Package { return p.Packages[len(p.Packages)-1] }

// Site gives the student's file and line of a position.
func (p *Program) Site(pos token.Pos) report.Site {
	at := p.Fset.PositionFor(pos, false)
	return report.Site{File: at.Filename, Line: at.Line}
}

// ImportPath is the path under which a child imports the package.
func (p *Package) ImportPath() string { return path.Join(job.SubmissionPrefix, p.Dir) }

// HasPackageState reports whether p has a package-level variable or an init function. Without
// either, it runs no code and takes no memory until it is called.
func (p *Program) HasPackageState() bool {
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			if slices.ContainsFunc(file.Syntax.Decls, isPackageState) {
				return true
			}
		}
	}
	return false
}

func isPackageState(decl ast.Decl) bool {
	if function, ok := decl.(*ast.FuncDecl); ok {
		return function.Recv == nil && function.Name.Name == "init"
	}
	general, ok := decl.(*ast.GenDecl)
	return ok && general.Tok == token.VAR
}

// Texts gives the text of every file by its path.
func (p *Program) Texts() map[string][]byte {
	texts := map[string][]byte{}
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			texts[file.Path] = file.Text
		}
	}
	return texts
}
