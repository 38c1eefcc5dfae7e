package rewrite

import (
	"go/ast"
	"strconv"
)

// goStmt evaluates the function and its arguments in place, and leaves only the call to the new thread.
func (r *renderer) goStmt(s *ast.GoStmt) string {
	// Operands are hoisted in a second phase, after the events among them.
	operands := &scope{}
	evaluate := func(e ast.Expr) string {
		if r.isStatic(e) {
			return r.place(e).text
		}
		text := r.typedValue(e)
		events := r.scope
		r.scope = operands
		defer func() { r.scope = events }()
		return commas(r.hoist(e, text))
	}
	events, text := r.ordered(func() string { return r.invocation(s.Call, evaluate) }, s.Call)
	start := r.sched("Go", r.qualified(schedPath, "Goroutine"), "func() "+block(text))
	return block(events, sequence(operands.prelude...), r.mark(s.Pos())+start)
}

// selectStmt becomes a switch over the number of the chosen case, so that break, continue and
// return keep their meaning. Each case's operands are evaluated once, in order, before it.
func (r *renderer) selectStmt(s *ast.SelectStmt) string {
	var preludes, cases, clauses []string
	// A select without a default never gets here, but the compiler must see that nothing follows.
	chooser, otherwise := "Select", "for {}"
	for _, stmt := range s.Body.List {
		clause := stmt.(*ast.CommClause)
		if clause.Comm == nil {
			chooser, otherwise = "TrySelect", r.statements(clause.Body)
			continue
		}
		name := r.fresh()
		prelude, bind := r.selectCase(name, clause.Comm)
		clauses = append(clauses, "case "+strconv.Itoa(len(cases))+": "+sequence(bind, r.statements(clause.Body)))
		preludes, cases = append(preludes, prelude), append(cases, name)
	}
	header := r.mark(s.Pos()) + r.breakLabel(s) + "switch " + r.sim(chooser, cases...)
	return block(sequence(preludes...), header+block(sequence(clauses...), "default: "+otherwise))
}

// selectCase returns the statements that declare name as a case, and those to run if it is chosen.
func (r *renderer) selectCase(name string, comm ast.Stmt) (declare, bind string) {
	receive := func(e ast.Expr) (prelude, text string) {
		channel := ast.Unparen(e).(*ast.UnaryExpr).X
		return r.ordered(func() string { return r.from(channel) + ".Case()" }, channel)
	}
	var prelude, text string
	switch comm := comm.(type) {
	case *ast.SendStmt:
		prelude, text = r.ordered(func() string { return call(r.to(comm.Chan)+".Case", r.value(comm.Value)) }, comm.Chan, comm.Value)
	case *ast.ExprStmt:
		prelude, text = receive(comm.X)
	case *ast.AssignStmt:
		prelude, text = receive(comm.Rhs[0])
		received := name + ".Value"
		if len(comm.Lhs) == 2 {
			received += ", " + r.untypedBool(name+".OK")
		}
		bind = r.assignment(comm.Lhs, comm.Tok, func() string { return received })
	}
	return sequence(prelude, r.mark(comm.Pos())+name+" := "+text), bind
}
