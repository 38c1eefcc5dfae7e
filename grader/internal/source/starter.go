package source

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"slices"

	"lockstep"
	"lockstep/internal/exercise"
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

// StarterTexts gives the files of an exercise's starter.
func StarterTexts(e exercise.Exercise) (texts [][]byte) {
	if starter, err := Parse(Starters(), e.ID); err == nil {
		for _, file := range starter.Solution().Files {
			texts = append(texts, starter.Saved[file.Path])
		}
	}
	return texts
}

func tokens(pkg *Package) (all []string) {
	for _, file := range pkg.Files {
		all = append(all, Tokens(file.Text)...)
	}
	return all
}

// Tokens gives a file without its comments and layout.
func Tokens(text []byte) (all []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	for _, tok, literal := s.Scan(); tok != token.EOF; _, tok, literal = s.Scan() {
		if tok != token.SEMICOLON && tok != token.COMMA { // line breaks bring these with them
			all = append(all, tok.String()+literal)
		}
	}
	return all
}
