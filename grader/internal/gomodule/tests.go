package gomodule

import (
	"fmt"
	"go/ast"
	"strings"
	"unicode"
	"unicode/utf8"

	"lockstep/grader/internal/source"
)

// tests are the functions that go test would call in some files.
type tests struct {
	names   []string
	hasMain bool
}

func findTests(files []*source.File) (found tests) {
	for _, file := range files {
		for _, decl := range file.Syntax.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if !ok || f.Recv != nil || !isTestName(f.Name.Name) {
				continue
			}
			if f.Name.Name == "TestMain" && !takesT(f) {
				found.hasMain = true
			} else {
				found.names = append(found.names, f.Name.Name)
			}
		}
	}
	return found
}

func isTestName(name string) bool {
	rest, ok := strings.CutPrefix(name, "Test")
	first, _ := utf8.DecodeRuneInString(rest)
	return ok && !unicode.IsLower(first)
}

func takesT(f *ast.FuncDecl) (ok bool) {
	for n := range ast.Preorder(f.Type.Params) {
		id, isName := n.(*ast.Ident)
		ok = isName && id.Name == "T"
	}
	return ok
}

// Generic code can inline the scheduler's hooks only where their package is imported. The names of the
// imports must be none of the tested package's, if that is the main one.
const mainSource = `//go:build go1.26

package main

import (
	_ "lockstep/checker/sched"
	_ǁsim "lockstep/checker/sim"
	_ǁtesting "lockstep/checker/sim/testing"
%s)

func main() {
	_ǁsim.Start(%q)
	_ǁtesting.Serve([]_ǁtesting.InternalTest{
%s	}, %s)
}
`

// mainFile is the part of the package at main that calls the tests of the packages at the import paths.
func mainFile(main, root string, importPaths []string, found []tests) []byte {
	var imports, table strings.Builder
	testMain := "nil"
	for i, importPath := range importPaths {
		t, qualifier := found[i], ""
		if importPath != main {
			name := fmt.Sprint("_ǁtests", i)
			if qualifier = name + "."; t.names == nil && !t.hasMain {
				name = "_"
			}
			fmt.Fprintf(&imports, "\t%s %q\n", name, importPath)
		}
		if t.hasMain {
			testMain = qualifier + "TestMain"
		}
		for _, test := range t.names {
			fmt.Fprintf(&table, "\t\t{Name: %q, F: %s%s},\n", test, qualifier, test)
		}
	}
	return fmt.Appendf(nil, mainSource, &imports, root, &table, testMain)
}
