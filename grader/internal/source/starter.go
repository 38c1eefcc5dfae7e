package source

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"slices"

	"lockstep"
)

// Starters is the submission of a student who has not begun.
func Starters() Submission {
	files, _ := fs.Sub(lockstep.Source, "assignments") // it fails only for an invalid name
	return Submission{Files: files}
}

// Untouched reports whether p is its exercise's starter, comments and layout aside.
func (p *Program) Untouched() bool {
	starter, err := Parse(Starters(), p.Solution().Dir)
	return err == nil && slices.Equal(tokens(p.Solution()), tokens(starter.Solution()))
}

func tokens(pkg *Package) []string {
	var all []string
	for _, file := range pkg.Files {
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(file.Text)), file.Text, nil, 0)
		for _, tok, literal := s.Scan(); tok != token.EOF; _, tok, literal = s.Scan() {
			if tok != token.SEMICOLON && tok != token.COMMA { // line breaks bring these with them
				all = append(all, tok.String()+literal)
			}
		}
	}
	return all
}
