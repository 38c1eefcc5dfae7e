package rewrite

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// Rendered text carries marks: a line number between two NULs, which Go source cannot contain. A
// mark says where the text after it came from, so pieces can be moved about freely.
const markDelimiter = "\x00"

func (r *renderer) mark(pos token.Pos) string {
	return markDelimiter + strconv.Itoa(r.lines.PositionFor(pos, false).Line) + markDelimiter
}

// resolveMarks turns the marks that disagree with their line into line directives, and drops the rest.
func resolveMarks(text string) []byte {
	var out bytes.Buffer
	line := 1
	for i, piece := range strings.Split(text, markDelimiter) {
		if i%2 == 0 {
			out.WriteString(piece)
			line += strings.Count(piece, "\n")
		} else if wanted, _ := strconv.Atoi(piece); wanted != line {
			fmt.Fprintf(&out, " /*line :%d:1*/", wanted)
			line = wanted
		}
	}
	return out.Bytes()
}

func (r *renderer) source(from, to token.Pos) string {
	return r.mark(from) + string(r.file.Text[r.lines.Offset(from):r.lines.Offset(to)])
}

// splice returns the text of n with each child replaced by its rendering.
func (r *renderer) splice(n ast.Node, render func(ast.Node) string) string {
	var out strings.Builder
	at := n.Pos()
	for _, child := range children(n) {
		gap := r.source(at, child.Pos())
		if last := gap[len(gap)-1]; 'a' <= last && last <= 'z' {
			gap += " " // as in return&x, whose operand may now start with a letter
		}
		out.WriteString(gap + render(child))
		at = child.End()
	}
	return out.String() + r.source(at, n.End())
}

// children lists the nodes directly under n, in the order of the source.
func children(n ast.Node) []ast.Node {
	var list []ast.Node
	ast.Inspect(n, func(child ast.Node) bool {
		switch child := child.(type) {
		case nil, *ast.CommentGroup:
			return false
		case *ast.FuncType:
			if _, ok := n.(*ast.FuncDecl); ok {
				list = append(list, children(child)...) // its own extent takes in the name
				return false
			}
		}
		if child != n {
			list = append(list, child)
		}
		return child == n
	})
	return list
}

// verbatim renders code that does not run, such as a type or a constant. Only stand-ins are swapped in.
func (r *renderer) verbatim(n ast.Node) string {
	if text, ok := r.importedName(n); ok {
		return r.mark(n.Pos()) + text
	}
	return r.splice(n, r.verbatim)
}

// node renders code that runs.
func (r *renderer) node(n ast.Node) string {
	switch n := n.(type) {
	case ast.Expr:
		return r.value(n)
	case ast.Stmt:
		return r.stmt(n)
	}
	return r.verbatim(n)
}

func call(function string, args ...string) string { return function + "(" + commas(args) + ")" }

func commas(list []string) string { return strings.Join(list, ", ") }

// sequence joins the statements that are not empty.
func sequence(statements ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(statements), func(s string) bool { return s == "" }), "; ")
}

func block(statements ...string) string { return "{ " + sequence(statements...) + " }" }

func each[T any](list []T, render func(T) string) []string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = render(item)
	}
	return texts
}
