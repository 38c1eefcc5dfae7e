package tokens

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"
)

// statements reads a block, and reports whether control never reaches its end.
func (r *reader) statements(list []ast.Stmt) (leaves bool) {
	defer r.scope()()
	for _, s := range list {
		if _, labelled := s.(*ast.LabeledStmt); labelled || !leaves {
			leaves = r.statement(s)
		}
	}
	return leaves
}

func (r *reader) statement(s ast.Stmt) (leaves bool) {
	switch s := s.(type) {
	case nil, *ast.EmptyStmt:
	case *ast.BlockStmt:
		return r.statements(s.List)
	case *ast.LabeledStmt:
		return r.statement(s.Stmt)
	case *ast.DeclStmt:
		if group, ok := s.Decl.(*ast.GenDecl); ok {
			r.specs(group, r.declare)
		}
	case *ast.AssignStmt:
		r.assign(s.Lhs, s.Tok, s.Rhs, r.declare)
	case *ast.IncDecStmt:
		op := map[token.Token]token.Token{token.INC: token.ADD_ASSIGN, token.DEC: token.SUB_ASSIGN}[s.Tok]
		r.assign([]ast.Expr{s.X}, op, []ast.Expr{&ast.BasicLit{ValuePos: s.TokPos, Kind: token.INT, Value: "1"}}, nil)
	case *ast.ExprStmt:
		r.add(func(p *part) { r.effect(p, s.X) })
		return jumpsAway(s)
	case *ast.ReturnStmt:
		r.add(func(p *part) {
			p.needed = true
			r.word("return", s.Pos())
			r.exprs(s.Results)
			if len(s.Results) == 0 {
				for _, name := range r.results[:min(len(r.results), 8)] {
					r.expr(&ast.Ident{NamePos: s.Pos(), Name: name.Name})
				}
			}
		})
		return true
	case *ast.BranchStmt:
		r.add(func(p *part) { p.needed = true; r.word(s.Tok.String(), s.Pos()) })
		return true
	case *ast.GoStmt:
		r.add(func(*part) { r.word("go", s.Pos()); r.expr(s.Call) })
	case *ast.DeferStmt:
		r.add(func(*part) { r.word("defer", s.Pos()); r.expr(s.Call) })
	case *ast.SendStmt:
		r.add(func(p *part) { p.acts = true; r.expr(s.Chan); r.word("<-", s.Arrow); r.expr(s.Value) })
	case *ast.IfStmt:
		return r.choice(s)
	case *ast.ForStmt:
		r.loop(s)
	case *ast.RangeStmt:
		r.over(s)
	case *ast.SwitchStmt:
		r.cases(s.Pos(), s.Init, &ast.ExprStmt{X: s.Tag}, s.Body)
	case *ast.TypeSwitchStmt:
		r.cases(s.Pos(), s.Init, s.Assign, s.Body)
	case *ast.SelectStmt:
		r.cases(s.Pos(), nil, nil, s.Body)
	default:
		r.add(func(*part) { r.plain(s) })
	}
	return false
}

// effect reads an expression whose value is not used. A counter that nobody reads is dead even if it is atomic.
func (r *reader) effect(p *part, e ast.Expr) {
	if call, ok := e.(*ast.CallExpr); ok {
		if method, ok := call.Fun.(*ast.SelectorExpr); ok && (method.Sel.Name == "Add" || method.Sel.Name == "Store") {
			if s := r.target(method.X); s != nil && !s.local && r.library(method) == "" {
				p.serves = s
				r.expr(method)
				r.word("(", call.Lparen)
				r.exprs(call.Args)
				return
			}
		}
	}
	r.expr(e)
}

// target gives the variable or field that e is, or nil.
func (r *reader) target(e ast.Expr) *symbol {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return r.lookup(e.Name)
	case *ast.SelectorExpr:
		return r.selected(e)
	}
	return nil
}

// assign reads every kind of assignment and initialisation alike, and "a, b = x, y" as two.
func (r *reader) assign(targets []ast.Expr, op token.Token, values []ast.Expr, declare func(string) *symbol) {
	if len(targets) > 1 && len(targets) == len(values) {
		for i := range targets {
			r.assign(targets[i:i+1], op, values[i:i+1], declare)
		}
		return
	}
	r.add(func(p *part) {
		if op >= token.ADD_ASSIGN && op <= token.AND_NOT_ASSIGN { // x += y is x = x + y
			r.again(targets[0])
			r.word((op - token.ADD_ASSIGN + token.ADD).String(), targets[0].Pos())
		}
		r.exprs(values)
		right, value := p.items, r.value(values[0])
		p.items = nil
		for _, target := range targets {
			if isName(target, "_") {
				continue
			}
			if id, ok := target.(*ast.Ident); ok && op == token.DEFINE {
				r.define(id, declare(id.Name), value)
			} else {
				p.serves = r.target(target)
				r.expr(target)
			}
			p.acts = p.acts || p.serves == nil
			p.needed = len(targets) > 1 // it could serve either
		}
		if len(p.items) > 0 {
			if op == token.ASSIGN && slices.EqualFunc(p.items, right, func(a, b item) bool { return a.symbol != nil && a.symbol == b.symbol }) {
				p.serves = nil // x = x
			}
			r.word("=", targets[0].Pos())
		}
		p.items = append(p.items, right...)
	})
}

func (r *reader) define(id *ast.Ident, s *symbol, value constant.Value) {
	if r.part.serves = s; s.local && !r.changed[id.Name] {
		s.value = value
	}
	r.name(id, s)
}

// block adds a part that matters only if something in it does.
func (r *reader) block(word string, at, end token.Pos, fill func(*part)) {
	defer r.scope()()
	r.add(func(p *part) {
		p.branch, p.end = true, new(r.token("}", end))
		r.word(word, at)
		fill(p)
	})
}

// choice reads an if. Of two branches, one that leaves comes first, and the other follows the if.
func (r *reader) choice(s *ast.IfStmt) (leaves bool) {
	defer r.scope()()
	r.statement(s.Init)
	condition, yes, no := s.Cond, ast.Stmt(s.Body), s.Else
	if value := r.value(condition); isBool(value, true) {
		return r.statement(yes)
	} else if isBool(value, false) {
		return r.statement(no)
	}
	if _, plain := no.(*ast.BlockStmt); plain && !jumpsAway(yes) && (jumpsAway(no) || isNegative(condition)) {
		condition, yes, no = not(condition), no, yes
	}
	r.block("if", s.Pos(), yes.End()-1, func(*part) {
		r.expr(condition)
		if leaves = r.statement(yes); !leaves && no != nil {
			r.block("else", no.Pos(), no.Pos(), func(p *part) { p.end = nil; r.statement(no) })
		}
	})
	return leaves && r.statement(no)
}

// jumpsAway reports whether the last thing in s is a jump.
func jumpsAway(s ast.Stmt) bool {
	switch s := s.(type) {
	case *ast.BlockStmt:
		return len(s.List) > 0 && jumpsAway(s.List[len(s.List)-1])
	case *ast.ExprStmt:
		call, ok := s.X.(*ast.CallExpr)
		return ok && isName(call.Fun, "panic")
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	}
	return false
}

func (r *reader) loop(s *ast.ForStmt) {
	if counting, ok := r.asRange(s); ok {
		r.over(counting)
		return
	}
	defer r.scope()()
	r.statement(s.Init)
	condition, body := s.Cond, s.Body.List
	if value := r.value(condition); isBool(value, false) {
		return
	} else if isBool(value, true) {
		condition = nil
	}
	if condition == nil && len(body) > 0 {
		if exit := breakCondition(body[0]); exit != nil && r.value(exit) == nil {
			condition, body = not(exit), body[1:]
		}
	}
	r.block("for", s.Pos(), s.Body.Rbrace, func(p *part) {
		r.expr(condition)
		// Waiting for another thread is an effect.
		p.acts = p.acts || len(p.calls) > 0 || slices.ContainsFunc(p.items, func(it item) bool { return it.Word == "Load" })
		r.statements(body)
		r.statement(s.Post)
	})
}

// breakCondition gives the c of "if c { break }", or nil.
func breakCondition(s ast.Stmt) ast.Expr {
	if choice, ok := s.(*ast.IfStmt); ok && choice.Init == nil && choice.Else == nil && len(choice.Body.List) == 1 {
		if jump, ok := choice.Body.List[0].(*ast.BranchStmt); ok && jump.Tok == token.BREAK && jump.Label == nil {
			return choice.Cond
		}
	}
	return nil
}

// asRange turns "for i := 0; i < n; i++" into "for i := range n".
func (r *reader) asRange(s *ast.ForStmt) (*ast.RangeStmt, bool) {
	start, ok := s.Init.(*ast.AssignStmt)
	test, tests := s.Cond.(*ast.BinaryExpr)
	if !ok || !tests || len(start.Lhs) != 1 || wordFor(r.value(start.Rhs[0])) != "0" || s.Post == nil {
		return nil, false
	}
	counter, limit := test.X, test.Y
	if test.Op == token.GTR {
		counter, limit = limit, counter
	}
	id, ok := start.Lhs[0].(*ast.Ident)
	if !ok || test.Op != token.LSS && test.Op != token.GTR || !isName(counter, id.Name) {
		return nil, false
	}
	return &ast.RangeStmt{For: s.For, Key: id, Tok: start.Tok, X: limit, Body: s.Body}, true
}

func (r *reader) over(s *ast.RangeStmt) {
	over := s.X
	if call, ok := over.(*ast.CallExpr); ok && isName(call.Fun, "len") && len(call.Args) == 1 {
		over = call.Args[0]
	}
	if wordFor(r.value(over)) == "0" {
		return
	}
	r.block("range", s.Pos(), s.Body.Rbrace, func(*part) {
		r.expr(over)
		for _, e := range []ast.Expr{s.Key, s.Value} {
			if id, ok := e.(*ast.Ident); ok && id.Name != "_" {
				r.name(id, r.declare(id.Name))
			}
		}
		r.statements(s.Body.List)
	})
}

// cases reads a switch or a select.
func (r *reader) cases(at token.Pos, init, subject ast.Stmt, body *ast.BlockStmt) {
	defer r.scope()()
	r.statement(init)
	r.block("switch", at, body.Rbrace, func(*part) {
		tag, ok := subject.(*ast.ExprStmt)
		if ok {
			r.expr(tag.X)
		} else {
			r.statement(subject)
		}
		for _, clause := range body.List {
			r.block("case", clause.Pos(), clause.Pos(), func(p *part) {
				p.end = nil
				switch clause := clause.(type) {
				case *ast.CommClause:
					r.statement(clause.Comm)
					r.statements(clause.Body)
				case *ast.CaseClause:
					if !ok || tag.X != nil || len(clause.List) != 1 || !isBool(r.value(clause.List[0]), false) {
						r.exprs(clause.List)
						r.statements(clause.Body)
					}
				}
			})
		}
	})
}

// again reads a target that will be read once more. One with a function in it is left out, since
// nesting would double the work at each level.
func (r *reader) again(target ast.Expr) {
	for n := range ast.Preorder(target) {
		if _, nests := n.(*ast.FuncLit); nests {
			return
		}
	}
	r.expr(target)
}
