package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A labelled loop, switch or select ends up in a block, after its prelude. A goto must land before
// the prelude, while break and continue must name the statement itself, so the label becomes two.

// jump is a way in which a label is used.
type jump struct {
	label  types.Object
	isGoto bool
}

func findJumps(file *ast.File, info *types.Info) map[jump]bool {
	jumps := map[jump]bool{}
	for n := range ast.Preorder(file) {
		if s, ok := n.(*ast.BranchStmt); ok && s.Label != nil {
			jumps[jump{info.Uses[s.Label], s.Tok == token.GOTO}] = true
		}
	}
	return jumps
}

func (r *renderer) labeled(s *ast.LabeledStmt) string {
	if r.jumps[jump{r.info.Defs[s.Label], true}] {
		return s.Label.Name + ": " + r.stmt(s.Stmt)
	}
	return r.stmt(s.Stmt)
}

// breakLabel labels s for break and continue, if they name it.
func (r *renderer) breakLabel(s ast.Stmt) string {
	if parent, ok := r.parents[s].(*ast.LabeledStmt); ok && r.jumps[jump{r.info.Defs[parent.Label], false}] {
		return r.prefix + parent.Label.Name + ": "
	}
	return ""
}

func (r *renderer) branch(s *ast.BranchStmt) string {
	switch {
	case s.Tok == token.GOTO:
		return block(r.sched("Tick"), "goto "+s.Label.Name)
	case s.Label != nil:
		return s.Tok.String() + " " + r.prefix + s.Label.Name
	}
	return s.Tok.String()
}
