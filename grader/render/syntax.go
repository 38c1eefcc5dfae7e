package render

import (
	"go/scanner"
	"go/token"
	"go/types"
	"strings"
)

// Span is a stretch of text, with the class that colours it in [BaseStyle].
type Span struct{ Class, Text string }

// Coloured splits each line of a Go file into spans. The file need not compile.
func Coloured(lines []string) [][]Span {
	safe := make([]string, len(lines))
	for i, line := range lines {
		safe[i] = harmless(line)
	}
	text, done := strings.Join(safe, "\n"), 0
	spans, line := make([][]Span, len(lines)), 0
	emit := func(class string, end int) {
		for part := range strings.Lines(text[done:end]) {
			part, ended := strings.CutSuffix(part, "\n")
			if part != "" {
				spans[line] = append(spans[line], Span{class, part})
			}
			if ended {
				line++
			}
		}
		done = end
	}

	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	s.Init(file, []byte(text), nil, scanner.ScanComments)
	for pos, tok, word := s.Scan(); tok != token.EOF; pos, tok, word = s.Scan() {
		if class, start := classOf(tok, word), file.Offset(pos); class != "" && start >= done {
			emit("", start)
			emit(class, min(start+len(word), len(text)))
		}
	}
	emit("", len(text))
	return spans
}

func classOf(tok token.Token, word string) string {
	switch {
	case tok.IsKeyword():
		return "keyword"
	case tok == token.COMMENT:
		return "comment"
	case tok == token.IDENT && types.Universe.Lookup(word) != nil:
		return "builtin"
	case tok != token.IDENT && tok.IsLiteral():
		return "literal"
	default:
		return ""
	}
}

// quoted sets apart what a message has between backquotes.
func quoted(message string) (spans []Span) {
	parts := strings.Split(message, "`")
	if len(parts)%2 == 0 {
		return []Span{{Text: message}}
	}
	for i, part := range parts {
		spans = append(spans, Span{[]string{"", "code"}[i%2], part})
	}
	return spans
}
