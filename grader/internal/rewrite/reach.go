package rewrite

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"lockstep/grader/internal/blocks"
	"lockstep/grader/internal/source"
)

// enter reports the block that a statement has in one of the tables of a [blocks.Map], if it has one.
func (r *renderer) enter(table map[ast.Stmt]blocks.ID, s ast.Stmt) string {
	if b, ok := table[s]; ok {
		return r.mark(s.Pos()) + r.sched("Enter", strconv.Itoa(int(b))) + "; "
	}
	return ""
}

// guard renders a comparison so that the search sees its operands.
func (r *renderer) guard(e *ast.BinaryExpr, number int) string {
	orders := strconv.Itoa(blocks.Orders[e.Op])
	return r.sched("Compare", strconv.Itoa(number), orders, r.value(e.X), r.value(e.Y)) + " " + e.Op.String() + " 0"
}

const stressPath = "lockstep/stress"

// ForStress returns the files of p as they run on real goroutines, except that each block reports
// itself, a thread may yield between statements, and each Cond tells the race detector what it orders.
func ForStress(p *source.Program) map[string][]byte {
	texts, m, name := p.NativeTexts(), blocks.Find(p), unusedPrefix(p)
	for _, pkg := range p.Packages {
		for _, file := range pkg.Files {
			texts[file.Path] = insert(texts[file.Path], file.Syntax.FileStart, stressHooks(file.Syntax, pkg.Info, m, name))
		}
	}
	return texts
}

type insertion struct {
	at   token.Pos
	text string
}

func stressHooks(file *ast.File, info *types.Info, m *blocks.Map, name string) (hooks []insertion) {
	add := func(at token.Pos, format string, b blocks.ID) {
		hooks = append(hooks, insertion{at, fmt.Sprintf(format, fmt.Sprintf("%s.Enter(%d)", name, b))})
	}
	for n := range ast.Preorder(file) {
		s, _ := n.(ast.Stmt)
		if b, ok := m.Starts[s]; ok {
			add(s.Pos(), " %s; ", b)
		}
		for _, later := range laterStatements(n) {
			hooks = append(hooks, insertion{later.Pos(), " " + name + ".Pause(); "})
		}
		if b, ok := m.Skips[s]; ok && is[*ast.IfStmt](s) {
			add(s.End(), " else { %s }", b)
		} else if ok {
			body := children(s)
			add(body[len(body)-1].Pos()+1, "default: %s; ", b)
		}
	}
	if hooks = append(hooks, condHooks(file, info, name)...); hooks != nil {
		hooks = append(hooks, insertion{file.Name.End(), fmt.Sprintf("; import %s %q", name, stressPath)})
	}
	return hooks
}

// laterStatements lists the statements of a block or a clause that follow another.
func laterStatements(n ast.Node) []ast.Stmt {
	var list []ast.Stmt
	switch n := n.(type) {
	case *ast.BlockStmt:
		list = n.List
	case *ast.CaseClause:
		list = n.Body
	case *ast.CommClause:
		list = n.Body
	}
	return slices.DeleteFunc(slices.Clone(list[min(1, len(list)):]), func(s ast.Stmt) bool {
		return is[*ast.EmptyStmt](s) || is[*ast.CaseClause](s) || is[*ast.CommClause](s)
	})
}

// condHooks wraps each mention of sync.Cond and sync.NewCond, which keeps the import in use.
func condHooks(file *ast.File, info *types.Info, name string) (hooks []insertion) {
	ast.Inspect(file, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		if selector, ok := n.(*ast.SelectorExpr); ok {
			id = selector.Sel
		}
		object := info.Uses[id]
		if !isPackageLevel(object) || object.Pkg().Path() != "sync" {
			return true
		}
		if brackets, ok := map[string]string{"Cond": "[]", "NewCond": "()"}[id.Name]; ok {
			hooks = append(hooks, insertion{n.Pos(), name + "." + id.Name + brackets[:1]}, insertion{n.End(), brackets[1:]})
		}
		return false
	})
	return hooks
}

func insert(text []byte, start token.Pos, insertions []insertion) (out []byte) {
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Compare(a.at, b.at) })
	done := 0
	for _, i := range insertions {
		out, done = append(append(out, text[done:i.at-start]...), i.text...), int(i.at-start)
	}
	return append(out, text[done:]...)
}
