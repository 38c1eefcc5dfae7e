// Package source reads the code of one exercise and type-checks it.
package source

import (
	"go/ast"
	"go/token"
	"go/types"
)

// Program is the code of one exercise: its package and the student's packages that it imports.
type Program struct {
	Fset     *token.FileSet
	Packages []*Package // each after those that it imports, so the exercise's own comes last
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
