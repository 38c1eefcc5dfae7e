package tokens

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"iter"
	"path"
	"slices"
	"strings"
)

// maxDepth bounds the work on nested code. A deeper declaration is read token by token.
const maxDepth = 100

type file struct {
	name, pkg string
	text      []byte
	imports   map[string]string // from the name in use to the package's own
}

type declaration struct {
	node  ast.Decl
	file  *file
	shift int // from a position to an offset in the file
}

// parse reads a file with syntax errors one declaration at a time, so that an error spoils only one.
func parse(name string, text []byte) []declaration {
	text = bytes.ReplaceAll(text, []byte("\u00a0"), []byte("  ")) // as pasted from a web page; offsets stay
	f := &file{name: name, text: text, imports: map[string]string{}}
	tree, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	if f.pkg = tree.Name.Name; err == nil {
		return f.take(tree, -1)
	}
	const clause = "package p;"
	var declarations []declaration
	starts := append(declarationStarts(text), len(text))
	for i, start := range starts[:len(starts)-1] {
		piece := slices.Concat([]byte(clause), text[start:starts[i+1]])
		tree, err := parser.ParseFile(token.NewFileSet(), "", piece, parser.SkipObjectResolution)
		if err != nil { // The parser may have skipped anything, so read it token by token as well.
			tree.Decls = slices.DeleteFunc(tree.Decls, func(d ast.Decl) bool { _, bad := d.(*ast.BadDecl); return bad })
			declarations = append(declarations, declaration{&ast.BadDecl{From: 1, To: token.Pos(starts[i+1] - start + 1)}, f, start - 1})
		}
		declarations = append(declarations, f.take(tree, start-len(clause)-1)...)
	}
	return declarations
}

func (f *file) take(tree *ast.File, shift int) (declarations []declaration) {
	for _, spec := range tree.Imports {
		name := path.Base(strings.TrimSuffix(strings.Trim(spec.Path.Value, "\"`"), "/v2"))
		if spec.Name != nil {
			f.imports[spec.Name.Name] = name
		} else {
			f.imports[name] = name
		}
	}
	for i, node := range tree.Decls {
		if tooDeep(node) {
			end := tree.FileEnd
			if i+1 < len(tree.Decls) {
				end = tree.Decls[i+1].Pos()
			}
			node = &ast.BadDecl{From: node.Pos(), To: end}
		}
		declarations = append(declarations, declaration{node, f, shift})
	}
	return declarations
}

func tooDeep(root ast.Node) (deep bool) {
	depth := 0
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil {
			depth--
		} else if deep = deep || depth == maxDepth; !deep {
			depth++
		}
		return !deep
	})
	return deep
}

// declarationStarts goes by lines, since the braces of a broken file cannot be trusted.
func declarationStarts(text []byte) (starts []int) {
	before := token.SEMICOLON
	for t := range scan(text) {
		switch t.kind {
		case token.FUNC, token.TYPE, token.VAR, token.CONST, token.IMPORT:
			if t.offset == 0 || text[t.offset-1] == '\n' || t.kind != token.VAR && before == token.SEMICOLON {
				starts = append(starts, t.offset)
			}
		}
		before = t.kind
	}
	return starts
}

type lexeme struct {
	offset int
	kind   token.Token
	text   string
}

func scan(text []byte) iter.Seq[lexeme] {
	return func(yield func(lexeme) bool) {
		var s scanner.Scanner
		f := token.NewFileSet().AddFile("", -1, len(text))
		s.Init(f, text, nil, 0)
		for {
			if at, kind, literal := s.Scan(); kind == token.EOF || !yield(lexeme{f.Offset(at), kind, literal}) {
				return
			}
		}
	}
}

func (d declaration) names() (names []string) {
	switch node := d.node.(type) {
	case *ast.FuncDecl:
		return []string{node.Name.Name}
	case *ast.GenDecl:
		for _, spec := range node.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, name.Name)
				}
			}
		}
	}
	return names
}

// receiverOf gives the name of a method's type, and the names that the method gives its type parameters.
func receiverOf(f *ast.FuncDecl) (name string, parameters []*ast.Ident) {
	if f.Recv == nil || len(f.Recv.List) == 0 {
		return "", nil
	}
	for n := range ast.Preorder(f.Recv.List[0].Type) {
		if id, ok := n.(*ast.Ident); ok && name == "" {
			name = id.Name
		} else if ok {
			parameters = append(parameters, id)
		}
	}
	return name, parameters
}
