package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// stmt renders a statement. Temporaries get a block, so that no goto jumps over them, except where
// the statement declares variables itself.
func (r *renderer) stmt(s ast.Stmt) string {
	return r.enter(r.blocks.Starts, s) + r.mark(s.Pos()) + r.unmarkedStmt(s)
}

func (r *renderer) unmarkedStmt(s ast.Stmt) string {
	switch s := s.(type) {
	case *ast.AssignStmt:
		text := r.assignment(s.Lhs, s.Tok, func() string { return r.values(s.Rhs) }, s.Rhs...)
		if s.Tok == token.DEFINE {
			return text
		}
		return block(text)
	case *ast.IncDecStmt:
		return block(r.assignment([]ast.Expr{s.X}, s.Tok, func() string { return "" }))
	case *ast.DeclStmt:
		return r.localDeclaration(s.Decl.(*ast.GenDecl))
	case *ast.ExprStmt:
		return r.setAside(s, r.simple(func() string { return r.operation(ast.Unparen(s.X)) }, s.X))
	case *ast.SendStmt:
		return r.simple(func() string { return call(r.to(s.Chan)+".Send", r.value(s.Value)) }, s.Chan, s.Value)
	case *ast.ReturnStmt:
		return r.simple(func() string { return "return " + r.values(s.Results) }, s.Results...)
	case *ast.DeferStmt:
		return r.simple(func() string { return "defer " + r.invocation(s.Call, r.value) }, s.Call)
	case *ast.GoStmt:
		return r.goStmt(s)
	}
	return r.control(s)
}

func (r *renderer) control(s ast.Stmt) string {
	switch s := s.(type) {
	case *ast.LabeledStmt:
		return r.labeled(s)
	case *ast.BranchStmt:
		return r.branch(s)
	case *ast.IfStmt:
		return r.ifStmt(s)
	case *ast.SwitchStmt:
		return r.switchStmt(s)
	case *ast.TypeSwitchStmt:
		return r.typeSwitch(s)
	case *ast.SelectStmt:
		return r.selectStmt(s)
	case *ast.ForStmt:
		return r.forStmt(s)
	case *ast.RangeStmt:
		return r.rangeStmt(s)
	}
	return r.splice(s, r.node)
}

func (r *renderer) simple(render func() string, evaluated ...ast.Expr) string {
	prelude, text := r.ordered(render, evaluated...)
	if prelude == "" {
		return text
	}
	return block(prelude, text)
}

func (r *renderer) optional(s ast.Stmt) string {
	if s == nil {
		return ""
	}
	return r.stmt(s)
}

func (r *renderer) statements(list []ast.Stmt) string { return sequence(each(list, r.stmt)...) }

// body renders a block with some statements put first.
func (r *renderer) body(b *ast.BlockStmt, first ...string) string {
	return r.mark(b.Lbrace) + "{ " + sequence(first...) + "; " + r.statements(b.List) + r.mark(b.Rbrace) + "}"
}

func (r *renderer) functionBody(b *ast.BlockStmt, signature *ast.FuncType, receiver *ast.FieldList) string {
	results := r.variables(signature.Results)
	first := []string{r.sched("Tick"), r.declared(slices.Concat(r.variables(receiver), r.variables(signature.Params), results)...)}
	for _, result := range results {
		if r.isShared(result) { // the caller reads it after all other deferred calls
			first = append(first, "defer "+r.sched("Read", "&"+result.Name()))
		}
	}
	return r.body(b, first...)
}

func (r *renderer) variables(fields *ast.FieldList) []types.Object {
	var list []types.Object
	if fields != nil {
		for _, field := range fields.List {
			list = append(list, defined(r.info, field.Names...)...)
		}
	}
	return list
}

func (r *renderer) ifStmt(s *ast.IfStmt) string {
	init := r.optional(s.Init)
	text := "if " + r.condition(s.Cond) + " " + r.stmt(s.Body)
	if s.Else != nil {
		text += " else " + r.stmt(s.Else)
	} else {
		text += " else " + block(r.enter(r.blocks.Skips, s))
	}
	if init == "" {
		return text
	}
	return block(init, text)
}

func (r *renderer) switchStmt(s *ast.SwitchStmt) string {
	init := r.optional(s.Init)
	var prelude, tag string
	match := r.condition
	if s.Tag != nil {
		prelude, tag = r.ordered(func() string { return r.value(s.Tag) }, s.Tag)
		match = r.inPlace
	}
	return block(init, prelude, r.breakLabel(s)+"switch "+tag+" "+r.clauses(s, s.Body, match))
}

func (r *renderer) typeSwitch(s *ast.TypeSwitchStmt) string {
	var symbol string
	var guard ast.Expr
	switch assign := s.Assign.(type) {
	case *ast.AssignStmt:
		symbol, guard = r.verbatim(assign.Lhs[0])+" := ", assign.Rhs[0]
	case *ast.ExprStmt:
		guard = assign.X
	}
	x := ast.Unparen(guard).(*ast.TypeAssertExpr).X
	init := r.optional(s.Init)
	prelude, text := r.ordered(func() string { return r.value(x) }, x)
	return block(init, prelude, r.breakLabel(s)+"switch "+symbol+text+".(type) "+r.clauses(s, s.Body, r.inPlace))
}

func (r *renderer) clauses(of ast.Stmt, body *ast.BlockStmt, match func(ast.Expr) string) string {
	skip := r.enter(r.blocks.Skips, of)
	if skip != "" {
		skip = "default: " + skip
	}
	return block(skip + sequence(each(body.List, func(s ast.Stmt) string {
		clause := s.(*ast.CaseClause)
		head := "default: "
		if clause.List != nil {
			head = "case " + commas(each(clause.List, match)) + ": "
		}
		return r.mark(s.Pos()) + head + sequence(r.declared(r.info.Implicits[clause]), r.statements(clause.Body))
	})...))
}
