// Package tokens reads Go source into a form that a disguise does not change. Comments, layout and
// dead code are gone, a name says only which other tokens name the same thing, and common ways to
// spell one statement are one. It takes any bytes, and neither checks types nor runs anything.
package tokens

import (
	"go/ast"
	"maps"
	"slices"
)

// Token is a word of the language or its libraries, or else a name that the author chose.
type Token struct {
	Word   string
	Name   int // without a Word: equal for tokens that name the same thing
	File   string
	Offset int
}

// Unit is the tokens of one declaration.
type Unit []Token

// API holds the exported functions and methods of a starter. A solution may rename all else, even its types.
type API map[string]bool

// Starter gives the API of a starter, and its code in both the forms that a solution may keep it in.
func Starter(files map[string][]byte) (API, []Unit) {
	api, declarations := API{}, parseAll(files)
	for _, d := range declarations {
		if f, ok := d.node.(*ast.FuncDecl); ok && f.Name.IsExported() {
			api[f.Name.Name] = true
		}
	}
	var whole []Unit
	for _, p := range lower(declarations, api).parts {
		p.walk(func(p *part) { p.kept = true })
		whole = append(whole, p.flatten(nil, true))
	}
	return api, append(whole, Read(files, api)...)
}

// Read gives the declarations of files that the API can reach. In source with another API, which
// includes unfinished work, every exported name is taken to be used.
func Read(files map[string][]byte, api API) (units []Unit) {
	r := lower(parseAll(files), api)
	read := r.roots()
	for _, p := range r.parts {
		read = append(read, p.offer()...)
	}
	revive(read)
	for _, p := range r.parts {
		if p.kept {
			units = append(units, p.flatten(nil, false))
		}
	}
	return units
}

// Functions lists the functions and methods of a file, by names that are unique in a program.
func Functions(text []byte) (names []string) {
	for _, d := range parse("", text) {
		if f, ok := d.node.(*ast.FuncDecl); ok && f.Name.Name != "init" && f.Name.Name != "_" {
			receiver, _ := receiverOf(f)
			names = append(names, d.file.pkg+"."+receiver+"."+f.Name.Name)
		}
	}
	return names
}

func parseAll(files map[string][]byte) (declarations []declaration) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		declarations = append(declarations, parse(name, files[name])...)
	}
	return declarations
}
