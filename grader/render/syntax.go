package render

import (
	"go/scanner"
	"go/token"
	"go/types"
	"strings"
)

// span is a stretch of text, with the class that colours it.
type span struct{ Class, Text string }

// coloured splits each line of a Go file into spans. The file need not compile.
func coloured(lines []string) [][]span {
	safe := make([]string, len(lines))
	for i, line := range lines {
		safe[i] = harmless(line)
	}
	text, done := strings.Join(safe, "\n"), 0
	spans, line := make([][]span, len(lines)), 0
	emit := func(class string, end int) {
		for part := range strings.Lines(text[done:end]) {
			part, ended := strings.CutSuffix(part, "\n")
			if part != "" {
				spans[line] = append(spans[line], span{class, part})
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
func quoted(message string) (spans []span) {
	parts := strings.Split(message, "`")
	if len(parts)%2 == 0 {
		return []span{{Text: message}}
	}
	for i, part := range parts {
		spans = append(spans, span{[]string{"", "code"}[i%2], part})
	}
	return spans
}
