package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"go/version"
	"strconv"
)

func (r *renderer) forStmt(s *ast.ForStmt) string {
	var prelude, init, declared, condition, post string
	if define, ok := s.Init.(*ast.AssignStmt); ok && define.Tok == token.DEFINE && !hasOldLoops(r.info, r.file.Syntax) {
		// It stays in the header, where each turn gets variables of its own.
		prelude, init = r.ordered(func() string { return r.splice(define, r.node) }, define.Rhs...)
		declared = r.declared(defined(r.info, define.Lhs...)...)
	} else {
		prelude = r.optional(s.Init)
	}
	if s.Cond != nil {
		condition = r.condition(s.Cond)
	}
	if s.Post != nil {
		post = "func() " + block(r.stmt(s.Post)) + "()"
	}
	loop, turn := r.turn(s)
	if turn != "" && s.Cond != nil {
		condition, turn = r.untypedBool(turn)+" && ("+condition+")", ""
	} else if turn != "" { // a loop without a condition may be what ends its function
		turn = "_ = " + turn
	}
	header := "for " + init + "; " + condition + "; " + post + " "
	begin, tick := r.ticks(r.counts(s))
	return block(prelude, begin, loop, r.breakLabel(s)+header+r.body(s.Body, turn, tick, declared))
}

func (r *renderer) rangeStmt(s *ast.RangeStmt) string {
	prelude, subject := r.ordered(func() string { return r.rangeSubject(s) }, s.X)
	key, value, bind := r.rangeVariables(s)
	if s.Tok == token.DEFINE && hasOldLoops(r.info, r.file.Syntax) {
		var cells string
		cells, bind = r.oneForAllTurns(defined(r.info, s.Key, s.Value))
		prelude = sequence(prelude, cells)
	}
	var read string
	if t := r.core(s.X); value != "_" && (is[*types.Slice](t) || is[*types.Pointer](t)) {
		elements := r.fresh()
		prelude, subject = sequence(prelude, elements+" := "+subject), elements
		if key == "_" {
			key = r.fresh()
		}
		read = r.mark(s.X.Pos()) + r.sched("Read", "&"+elements+"["+key+"]")
	}
	header := "for "
	if value != "_" {
		header += key + ", " + value + " := "
	} else if key != "_" {
		header += key + " := "
	}
	header += r.mark(s.Range) + "range " + subject + " "
	begin, tick := r.ticks(!is[*types.Chan](r.core(s.X)) && !is[*types.Signature](r.core(s.X)))
	if is[*types.Signature](r.core(s.X)) {
		tick = sequence(tick, r.sched("Carry"))
	}
	return block(prelude, begin, r.breakLabel(s)+header+r.body(s.Body, read, bind, tick))
}

// ticks gives the statements that report the start of a loop and each turn; see [sched.Counted].
func (r *renderer) ticks(counted bool) (begin, tick string) {
	if r.ordinary == nil || !counted {
		return "", r.sched("Tick")
	}
	loop := r.fresh()
	return loop + " := " + r.sched("Count"), call(loop + ".Tick")
}

// counts reports whether s moves a variable after each turn, and compares it before the next.
func (r *renderer) counts(s *ast.ForStmt) bool {
	var moved ast.Expr
	if step, ok := s.Post.(*ast.IncDecStmt); ok {
		moved = step.X
	} else if step, ok := s.Post.(*ast.AssignStmt); ok && (step.Tok == token.ADD_ASSIGN || step.Tok == token.SUB_ASSIGN) {
		moved = step.Lhs[0]
	}
	counter, ok := moved.(*ast.Ident)
	return ok && s.Cond != nil && contains(s.Cond, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		return ok && r.info.Uses[id] == r.info.Uses[counter]
	})
}

// hasOldLoops reports whether the file is of a Go in which all turns of a loop have the same
// variables. The rewritten file never is, since it needs generics and iterators.
func hasOldLoops(info *types.Info, file *ast.File) bool {
	language := info.FileVersions[file]
	return language != "" && version.Compare(language, "go1.22") < 0
}

// oneForAllTurns gives a cell outside the loop to each variable of a range clause that may outlive its
// turn, and has the body use that. It returns the statements that precede the loop and each turn.
func (r *renderer) oneForAllTurns(variables []types.Object) (declare, bind string) {
	for _, v := range variables {
		if r.isShared(v) {
			cell, pointer := r.fresh(), r.fresh()
			r.loopCells[v] = pointer
			declare = sequence(declare, "var "+cell+" "+r.qualified(simPath, "Cell"))
			bind = sequence(bind, pointer+" := "+r.sim("Turn", "&"+cell, v.Name(), strconv.Quote(v.Name())), "_ = "+pointer)
		}
	}
	return declare, bind
}

func (r *renderer) rangeSubject(s *ast.RangeStmt) string {
	switch r.core(s.X).(type) {
	case *types.Map:
		return r.mapOf(s.X, r.value) + ".All"
	case *types.Chan:
		return r.from(s.X) + ".All"
	case *types.Array, *types.Pointer:
		if isBlank(s.Value) && !contains(s.X, func(n ast.Node) bool { return r.isCall(n) || isReceive(n) }) {
			return r.verbatim(s.X) // only its length matters, so it is not evaluated
		} else if isBlank(s.Value) {
			return r.unread(s.X)
		}
	}
	return r.typedValue(s.X)
}

// rangeVariables returns the two variables for the header to declare, each of which may be blank,
// and the statements that start each turn.
func (r *renderer) rangeVariables(s *ast.RangeStmt) (key, value, bind string) {
	var targets []ast.Expr
	var temporaries []string
	name := func(e ast.Expr) string {
		if isBlank(e) {
			return "_"
		}
		if s.Tok == token.DEFINE {
			return e.(*ast.Ident).Name
		}
		targets, temporaries = append(targets, e), append(temporaries, r.fresh())
		return temporaries[len(temporaries)-1]
	}
	key, value = name(s.Key), name(s.Value)
	if targets == nil {
		return key, value, r.declared(defined(r.info, s.Key, s.Value)...)
	}
	return key, value, block(r.assignment(targets, token.ASSIGN, func() string { return commas(temporaries) }))
}

// typedValue renders e so that it has the same type wherever it is put. An untyped number takes
// its type from its context, as the 10 does in `for i = range 10`, and the 1 in `f(1 << n)`.
func (r *renderer) typedValue(e ast.Expr) string {
	t := r.info.TypeOf(e)
	if r.isUntypedNumber(e) && !types.Identical(types.Default(t), types.Typ[types.Int]) {
		if typ, ok := r.spell(types.Default(t)); ok {
			return call(typ, r.value(e))
		}
	}
	return r.value(e)
}

func (r *renderer) isUntypedNumber(e ast.Expr) bool {
	if !isBasic(r.info.TypeOf(e), types.IsNumeric) {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return r.isUntypedNumber(e.X) && (e.Op == token.SHL || e.Op == token.SHR || r.isUntypedNumber(e.Y))
	case *ast.UnaryExpr:
		return e.Op != token.ARROW && r.isUntypedNumber(e.X)
	case *ast.BasicLit:
		return true
	}
	constant, ok := r.named(e).(*types.Const)
	return ok && isBasic(constant.Type(), types.IsUntyped)
}
