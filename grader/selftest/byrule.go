package selftest

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// A reference uses no more order than it needs, and frees nothing later than it must. So each of the
// small changes here is a mistake, which the checks have to find. None adds or removes a line.

// change replaces some of a solution's text.
type change struct {
	name, kinds string
	node        ast.Node
	text        string
}

// The findings that such a mistake may get, depending on which of its symptoms shows first.
const (
	weakenedKinds   = "race or exclusion or consistency or deadlock"
	freedEarlyKinds = "memory or race or consistency or panic"
)

// ruleSubjects gives the mutants of each reference that uses the kit's orders or its heap.
func ruleSubjects(subjects []subject) (mutants []subject) {
	for _, s := range subjects {
		e := s.exercise
		if s.role != Reference || s.absent || e.ByTests() || !e.Allows.Has(exercise.Orders) && !e.Allows.Has(exercise.Heap) {
			continue
		}
		p, err := s.program()
		if err != nil {
			continue // the reference's own case says what is wrong
		}
		for _, c := range changesByRule(p) {
			m, edit := s, &editor{program: p}
			edit.replace(c.node, c.text)
			at := p.Site(c.node.Pos())
			m.role, m.name = Mutant, fmt.Sprintf("%s-at-%s:%d", c.name, path.Base(at.File), at.Line)
			for slices.ContainsFunc(mutants, func(other subject) bool { return other.exercise.ID == e.ID && other.name == m.name }) {
				m.name += "+"
			}
			m.mutant = mutant{kind: c.kinds, check: exercise.Schedules, byRule: true}
			m.submission.Files = overlay{below: s.submission.Files, dir: e.ID, files: edit.files()}
			mutants = append(mutants, m)
		}
	}
	return mutants
}

// ruler finds the changes in one solution.
type ruler struct {
	editor
	changes []change
	freeing map[types.Object]bool      // the solution's functions that may come to a Free
	freed   map[*types.TypeName]string // the types that it frees, and how it spells Free
}

func changesByRule(p *source.Program) []change {
	r := ruler{editor: editor{program: p, info: p.Solution().Info}, freeing: map[types.Object]bool{}, freed: map[*types.TypeName]string{}}
	r.findFrees()
	for _, file := range p.Solution().Files {
		ast.PreorderStack(file.Syntax, nil, func(n ast.Node, stack []ast.Node) bool {
			if call, ok := n.(*ast.CallExpr); ok {
				r.weaken(call, stack[len(stack)-1])
				r.freeEarly(call, stack)
			}
			return true
		})
	}
	return r.changes
}

// named gives what a name refers to, however it is qualified or instantiated.
func (r *ruler) named(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		return r.named(e.X)
	case *ast.SelectorExpr:
		return r.named(e.Sel)
	case *ast.Ident:
		if f, ok := r.info.Uses[e].(*types.Func); ok {
			return f.Origin()
		}
		return r.info.Uses[e]
	}
	return nil
}

// kitName is "" unless e names something of the kit's.
func (r *ruler) kitName(e ast.Expr) string {
	if object := r.named(e); object != nil && object.Pkg() != nil && object.Pkg().Path() == source.KitPath {
		return object.Name()
	}
	return ""
}

// weaken gives a step each order that is next below its own, and drops a fence.
func (r *ruler) weaken(call *ast.CallExpr, parent ast.Node) {
	step := r.kitName(call.Fun)
	if step == "" || len(call.Args) == 0 {
		return
	}
	last := call.Args[len(call.Args)-1]
	order := r.kitName(last)
	weaker := map[string][]string{"Acquire": {"Relaxed"}, "Release": {"Relaxed"}, "AcqRel": {"Acquire", "Release"}, "SeqCst": {"AcqRel"}}[order]
	if half := map[string]string{"Load": "Acquire", "Store": "Release"}[step]; order == "SeqCst" && half != "" {
		weaker = []string{half}
	}
	if _, alone := parent.(*ast.ExprStmt); alone && step == "Fence" {
		r.changes = append(r.changes, change{"no-fence", weakenedKinds, call, "_ = " + r.text(last)})
		weaker = slices.DeleteFunc(weaker, func(order string) bool { return order == "Relaxed" })
	}
	for _, to := range weaker {
		r.changes = append(r.changes, change{strings.ToLower(order + "-to-" + to), weakenedKinds, last, strings.TrimSuffix(r.text(last), order) + to})
	}
}

func (r *ruler) findFrees() {
	for known := -1; known < len(r.freeing); {
		known = len(r.freeing)
		for _, file := range r.program.Solution().Files {
			for _, decl := range file.Syntax.Decls {
				if f, ok := decl.(*ast.FuncDecl); ok {
					r.findFreesIn(f)
				}
			}
		}
	}
}

func (r *ruler) findFreesIn(f *ast.FuncDecl) {
	for n := range ast.Preorder(f) {
		call, ok := n.(*ast.CallExpr)
		if ok && r.kitName(call.Fun) == "Free" {
			r.freed[r.nodeType(call.Args[0])], r.freeing[r.info.Defs[f.Name]] = r.text(call.Fun), true
		} else if ok && r.freeing[r.named(call.Fun)] {
			r.freeing[r.info.Defs[f.Name]] = true
		}
	}
}

// nodeType gives the declared type that e points to, or nil.
func (r *ruler) nodeType(e ast.Expr) *types.TypeName {
	if pointer, ok := r.info.TypeOf(e).(*types.Pointer); ok {
		if named, ok := pointer.Elem().(*types.Named); ok {
			return named.Obj()
		}
	}
	return nil
}

// freeEarly frees a node where it is handed over to be freed in time, whatever a Free's condition says,
// and before the last statement that uses it.
func (r *ruler) freeEarly(call *ast.CallExpr, stack []ast.Node) {
	statement, ok := stack[len(stack)-1].(*ast.ExprStmt)
	switch {
	case !ok:
	case r.kitName(call.Fun) == "Free":
		r.ignoreConditions(stack)
		if block, ok := stack[len(stack)-2].(*ast.BlockStmt); ok {
			r.hoist(call, block.List[:slices.Index(block.List, ast.Stmt(statement))])
		}
	case r.freeing[r.named(call.Fun)]:
		operands := call.Args
		if method, ok := call.Fun.(*ast.SelectorExpr); ok {
			operands = append([]ast.Expr{method.X}, operands...)
		}
		for _, operand := range operands {
			if typ := r.nodeType(operand); typ != nil && r.freed[typ] != "" {
				// The call stays, unreached, so that its operands are still used.
				text := fmt.Sprintf("if %s(%s); false { %s }", r.freed[typ], r.text(operand), r.text(call))
				r.changes = append(r.changes, change{"frees-at-once", freedEarlyKinds, call, text})
			}
		}
	}
}

func (r *ruler) ignoreConditions(stack []ast.Node) {
	for i, n := range stack {
		branch, ok := n.(*ast.IfStmt)
		if !ok || r.comparesWithNil(branch.Cond) {
			continue
		}
		forced := "(%s) || true"
		if stack[i+1] == branch.Else {
			forced = "(%s) && false"
		}
		r.changes = append(r.changes, change{"frees-regardless", freedEarlyKinds, branch.Cond, fmt.Sprintf(forced, r.text(branch.Cond))})
	}
}

func (r *ruler) comparesWithNil(e ast.Expr) bool {
	comparison, ok := e.(*ast.BinaryExpr)
	return ok && (comparison.Op == token.EQL || comparison.Op == token.NEQ) && r.info.Types[comparison.Y].IsNil()
}

// hoist swaps a Free with the assignment just before it, if that reads a field of the node.
func (r *ruler) hoist(free *ast.CallExpr, before []ast.Stmt) {
	if len(before) == 0 {
		return
	}
	use, ok := before[len(before)-1].(*ast.AssignStmt)
	if ok && strings.Contains(" "+r.text(use), " "+r.text(free.Args[0])+".") {
		breaks := strings.Repeat("\n", r.program.Site(free.End()).Line-r.program.Site(use.Pos()).Line)
		both := &ast.BadStmt{From: use.Pos(), To: free.End()}
		r.changes = append(r.changes, change{"frees-before-use", freedEarlyKinds, both, r.text(free) + ";" + breaks + r.text(use)})
	}
}
