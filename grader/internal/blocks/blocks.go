// Package blocks numbers the straight stretches of a program and the comparisons that guard them. Every
// build of the program uses the same numbers, so what their runs have entered can be compared.
package blocks

import (
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"lockstep/grader/internal/source"
	"lockstep/grader/report"
)

// ID is the number of a block.
type ID = uint16

// maxGuards is as many as the scheduler has room for.
const maxGuards = 1 << 12

// Map is the blocks of one program. Any beyond the numbers that there are go unrecorded.
type Map struct {
	// Starts has the statements with which a block starts.
	Starts map[ast.Stmt]ID
	// Skips has each if without an else and each switch without a default. Their block is the way round them.
	Skips  map[ast.Stmt]ID
	Guards map[*ast.BinaryExpr]int

	blocks []block
}

type block struct {
	lines    report.Lines
	pos      token.Pos
	function ast.Decl
	skip     bool
	helper   bool // it is in a package that other exercises may share
}

type finder struct {
	*Map
	program  *source.Program
	pkg      *source.Package
	function ast.Decl
}

// Find reads a program that has been type-checked.
func Find(p *source.Program) *Map {
	f := finder{program: p, Map: &Map{Starts: map[ast.Stmt]ID{}, Skips: map[ast.Stmt]ID{}, Guards: map[*ast.BinaryExpr]int{}}}
	for _, f.pkg = range p.Packages {
		for _, file := range f.pkg.Files {
			for _, f.function = range file.Syntax.Decls {
				ast.Inspect(f.function, f.visit)
			}
		}
	}
	return f.Map
}

func (f *finder) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BlockStmt:
		f.split(n.List)
	case *ast.CaseClause:
		f.split(n.Body)
	case *ast.CommClause:
		f.split(n.Body)
	case *ast.IfStmt:
		if f.guard(n.Cond); n.Else == nil {
			f.add(f.Skips, n, n.Pos(), true)
		}
	case *ast.SwitchStmt:
		f.clauses(n, n.Body, n.Tag == nil)
	case *ast.TypeSwitchStmt:
		f.clauses(n, n.Body, false)
	}
	return true
}

func (f *finder) clauses(s ast.Stmt, body *ast.BlockStmt, areConditions bool) {
	hasDefault := false
	for _, clause := range body.List {
		cases := clause.(*ast.CaseClause).List
		if hasDefault = hasDefault || cases == nil; areConditions {
			f.guard(cases...)
		}
	}
	if !hasDefault {
		f.add(f.Skips, s, s.Pos(), true)
	}
}

// split ends a block with each statement that holds others, and before each label.
func (f *finder) split(list []ast.Stmt) {
	for len(list) > 0 {
		n := 1
		for n < len(list) && !isCompound(unlabelled(list[n-1])) && !is[*ast.LabeledStmt](list[n]) {
			n++
		}
		first, last := list[0], unlabelled(list[n-1])
		if list = list[n:]; is[*ast.CaseClause](first) || is[*ast.CommClause](first) {
			return
		}
		// A goto must pass the hook, but nothing may come between a label and what break or continue names by it.
		if inner := unlabelled(first); !isCompound(inner) || is[*ast.IfStmt](inner) || is[*ast.BlockStmt](inner) {
			first = inner
		}
		end := last.End()
		if isCompound(last) {
			end = last.Pos()
		}
		if !is[*ast.EmptyStmt](first) || n > 1 {
			f.add(f.Starts, first, end, false)
		}
	}
}

func (f *finder) add(to map[ast.Stmt]ID, s ast.Stmt, end token.Pos, skip bool) {
	if len(f.blocks) > math.MaxUint16 {
		return
	}
	at := f.program.Site(s.Pos())
	to[s] = ID(len(f.blocks))
	f.blocks = append(f.blocks, block{
		lines: report.Lines{File: at.File, First: at.Line, Last: f.program.Site(end).Line},
		pos:   s.Pos(), function: f.function, skip: skip, helper: f.pkg != f.program.Solution(),
	})
}

// guard numbers the comparisons of integers that some conditions are made of.
func (f *finder) guard(conditions ...ast.Expr) {
	for _, condition := range conditions {
		switch e := ast.Unparen(condition).(type) {
		case *ast.UnaryExpr:
			f.guard(e.X)
		case *ast.BinaryExpr:
			if e.Op == token.LAND || e.Op == token.LOR {
				f.guard(e.X, e.Y)
			} else if Orders[e.Op] != 0 && f.isCount(e.X) && f.isCount(e.Y) && len(f.Guards) < maxGuards {
				f.Guards[e] = len(f.Guards)
			}
		}
	}
}

// The bits of the scheduler's Orders.
const less, equal, greater = 1, 2, 4

// Orders says when each comparison is true.
var Orders = map[token.Token]int{
	token.LSS: less, token.LEQ: less | equal, token.EQL: equal,
	token.GTR: greater, token.GEQ: greater | equal, token.NEQ: less | greater,
}

// isCount leaves out times and addresses, which no argument or count could be made to match.
func (f *finder) isCount(e ast.Expr) bool {
	t := f.pkg.Info.TypeOf(e)
	if named, ok := types.Unalias(t).(*types.Named); t == nil || ok && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "time" {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && slices.Contains([]types.BasicKind{
		types.Int, types.Int8, types.Int16, types.Int32, types.Int64, types.Uint, types.Uint8, types.Uint16, types.Uint32, types.Uint64,
	}, basic.Kind())
}

func unlabelled(s ast.Stmt) ast.Stmt {
	if labelled, ok := s.(*ast.LabeledStmt); ok {
		return unlabelled(labelled.Stmt)
	}
	return s
}

func isCompound(s ast.Stmt) bool {
	switch s.(type) {
	case *ast.IfStmt, *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt, *ast.BlockStmt:
		return true
	}
	return false
}

func is[T ast.Stmt](s ast.Stmt) bool {
	_, ok := s.(T)
	return ok
}
