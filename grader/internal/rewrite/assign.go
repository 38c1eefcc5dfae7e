package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// target is the left side of an assignment. Its write is reported straight after it has happened,
// which is after every read on the right.
type target struct {
	locate string // a statement that works out where to write
	text   string
	report string // a statement
}

// assignment renders `left op right()`. It may declare temporaries, so it needs a block unless op is :=.
func (r *renderer) assignment(left []ast.Expr, op token.Token, right func() string, operands ...ast.Expr) string {
	prelude, text := r.ordered(func() string {
		var locations, texts, reports []string
		for _, e := range left {
			t := r.target(e, op)
			locations, texts = append(locations, t.locate), append(texts, r.mark(e.Pos())+t.text)
			if t.report != "" {
				reports = append(reports, r.mark(e.Pos())+t.report)
			}
		}
		return sequence(sequence(locations...), commas(texts)+" "+op.String()+" "+right(), sequence(reports...))
	}, slices.Concat(left, operands)...)
	return sequence(prelude, text)
}

func (r *renderer) target(e ast.Expr, op token.Token) target {
	if op == token.DEFINE {
		t := target{text: r.verbatim(e), report: r.declared(defined(r.info, e)...)}
		if r.isShared(r.named(e)) { // declared before, and only assigned here
			t.report = r.sched("Write", "&"+t.text)
		}
		return t
	}
	if index, ok := ast.Unparen(e).(*ast.IndexExpr); ok && is[*types.Map](r.core(index.X)) {
		m := r.fresh()
		return target{m + " := " + r.mapOf(index.X, r.value), m + ".Entries[" + r.newKey(index.Index) + "]", m + ".Write()"}
	}
	p := r.place(e)
	if !p.shared {
		return target{text: p.text}
	}
	pointer := r.fresh()
	t := target{pointer + " := &" + p.text, "*" + pointer, r.sched("Write", pointer)}
	if op != token.ASSIGN {
		t.text = "*" + r.sched("Read", pointer)
	}
	return t
}

// localDeclaration renders var, const and type inside a function.
func (r *renderer) localDeclaration(decl *ast.GenDecl) string {
	if decl.Tok != token.VAR {
		return r.verbatim(decl)
	}
	return sequence(each(decl.Specs, func(s ast.Spec) string {
		spec := s.(*ast.ValueSpec)
		prelude, text := r.ordered(func() string { return r.splice(spec, r.node) }, spec.Values...)
		return sequence(prelude, "var "+text, r.declared(defined(r.info, spec.Names...)...))
	})...)
}
