package source

import (
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"slices"
	"strings"

	"lockstep/assignments"
	"lockstep/internal/exercise"
)

// Starters is the submission of a student who has not begun, given a course's own files.
func Starters(own exercise.Files) Submission {
	files, _ := fs.Sub(assignments.Source(own), assignments.Folder) // it fails only for an invalid name
	return Submission{Files: files, own: own}
}

// Given gives s as work on an exercise with that [exercise.Exercise.Own], which may hold its starter.
func (s Submission) Given(own exercise.Files) Submission {
	s.own = own
	return s
}

// notTheStudents turns a [*Fault] in a starter into an error that costs no points.
func notTheStudents(err error) error {
	if fault, ok := errors.AsType[*Fault](err); ok {
		return fmt.Errorf("%s/%s:%d: a mistake in the exercise's starter, and no fault of the submission: %s", assignments.Folder,
			strings.TrimPrefix(fault.Finding.File, assignments.Folder+"/"), fault.Finding.Line, fault.Finding.Message)
	}
	return err
}

// Untouched reports whether p is its exercise's starter, comments and layout aside.
func (p *Program) Untouched() bool {
	starter, err := Parse(Starters(p.own), p.Solution().Dir)
	return err == nil && slices.Equal(tokens(p.Solution()), tokens(starter.Solution()))
}

// StarterTexts gives the files of an exercise's starter.
func StarterTexts(e exercise.Exercise) (texts [][]byte) {
	if starter, err := Parse(Starters(e.Own), e.ID); err == nil {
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
