package source

import (
	"bytes"
	"errors"
	"go/ast"
	"go/build"
	"go/parser"
	"go/scanner"
	"go/token"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"

	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
)

// MaxFileBytes is the limit on one file.
const MaxFileBytes = 256 << 10

// Limits on the source of one exercise. A long solution has 500 lines, or 20 KB.
const (
	maxFiles      = 100
	maxTotalBytes = 1 << 20
	maxNesting    = 1000
)

// readFile reads a text file, without its BOM and with LF line ends.
func readFile(files fs.FS, name string) ([]byte, error) {
	f, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, MaxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > MaxFileBytes {
		return nil, fault(report.KindLimit, "file too large", report.Site{File: name},
			"%s is larger than %d KB, the limit for one file.", name, MaxFileBytes>>10)
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), nil
}

// releaseTags leave out those of a later Go that lockstep was built with.
var releaseTags = build.Default.ReleaseTags[:slices.Index(build.Default.ReleaseTags, toolchain.Language)+1]

// selected decides build constraints and file-name suffixes once, and alike on every machine:
// as for linux/amd64 without the race detector.
func selected(name string, text []byte) bool {
	fixed := build.Context{
		GOOS: "linux", GOARCH: "amd64", Compiler: "gc", ReleaseTags: releaseTags,
		OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(text)), nil },
	}
	match, err := fixed.MatchFile(".", path.Base(name))
	return match || err != nil // the parser explains a broken file better
}

// directive matches the comments that would let a file move its lines, drop out of one build or
// hide from the race detector. The rules refuse go:linkname, go:embed and go:cgo, so those stay.
var (
	directive     = regexp.MustCompile(`^(?://|/\*)line |^//go:|^//\s*\+build`)
	keptDirective = regexp.MustCompile(`^//go:(linkname|embed|cgo_|wasm)`)
)

// disarm turns directives into plain comments, and moves nothing.
func disarm(saved []byte) []byte {
	text := bytes.Clone(saved)
	file := token.NewFileSet().AddFile("", -1, len(saved))
	var s scanner.Scanner
	s.Init(file, saved, nil, scanner.ScanComments)
	for pos, tok, comment := s.Scan(); tok != token.EOF; pos, tok, comment = s.Scan() {
		if tok == token.COMMENT && directive.MatchString(comment) && !keptDirective.MatchString(comment) {
			body := text[file.Offset(pos):]
			body[bytes.IndexAny(body, "lg+")] = ' '
		}
	}
	return text
}

func parse(fset *token.FileSet, name string, text []byte) (*ast.File, error) {
	syntax, err := parser.ParseFile(fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		// Later syntax errors are mostly echoes of the first.
		return nil, compileFault("syntax error", []complaint{{report.Site{File: name, Line: list[0].Pos.Line}, list[0].Msg}})
	} else if err != nil {
		return nil, err
	}
	ast.PreorderStack(syntax, nil, func(n ast.Node, stack []ast.Node) bool {
		if len(stack) > maxNesting && err == nil {
			err = fault(report.KindLimit, "nested too deeply", report.Site{File: name, Line: fset.Position(n.Pos()).Line},
				"This code is nested more than %d levels deep, which is the limit.", maxNesting)
		}
		return err == nil
	})
	return syntax, err
}
