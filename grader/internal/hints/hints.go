// Package hints gathers the numbers in a program's source, for the search to try.
package hints

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"time"

	"lockstep/grader/internal/source"
	"lockstep/grader/job"
)

// Each hint takes a part of a fixed budget, so their number is bounded.
const (
	maxNumbers   = 48
	maxDurations = 12
)

// rank says how likely a number is to change what the code does.
type rank int

const (
	part     rank = iota + 1 // of a larger constant expression
	plain                    // any other constant
	width                    // where a sized integer or a packed field wraps
	deciding                 // in a comparison, a mask, an xor or a length
)

// ranking keeps the best rank of each number.
type ranking[N ~int | ~int64] map[N]rank

func (r ranking[N]) add(n N, at rank) { r[n] = max(r[n], at) }

// best prefers, among equals, the numbers nearest zero, since more can be done with them.
func (r ranking[N]) best(most int) []N {
	all := slices.SortedFunc(maps.Keys(r), func(a, b N) int {
		return cmp.Or(cmp.Compare(r[b], r[a]), cmp.Compare(uint64(max(a, -a)), uint64(max(b, -b))), cmp.Compare(a, b))
	})
	return slices.Sorted(slices.Values(all[:min(most, len(all))]))
}

type gatherer struct {
	info      *types.Info
	numbers   ranking[int]
	durations ranking[time.Duration]
}

// Gather reads a program that has been type-checked.
func Gather(p *source.Program) job.Hints {
	g := gatherer{numbers: ranking[int]{}, durations: ranking[time.Duration]{}}
	for _, pkg := range p.Packages {
		g.info = pkg.Info
		for _, file := range pkg.Files {
			ast.PreorderStack(file.Syntax, nil, g.visit)
		}
	}
	return job.Hints{Numbers: g.numbers.best(maxNumbers), Durations: g.durations.best(maxDurations)}
}

func (g *gatherer) visit(n ast.Node, stack []ast.Node) bool {
	e, ok := n.(ast.Expr)
	if !ok {
		return true
	}
	typed := g.info.Types[e]
	g.widthOf(typed.Type)
	if array, ok := typed.Type.(*types.Array); ok { // also one whose length is written as ...
		g.numbers.add(int(array.Len()), deciding)
	}
	value, ok := integer(typed.Value)
	if !ok {
		return true
	}
	parent := stack[len(stack)-1]
	at := g.rankIn(parent)
	if isDuration(typed.Type) {
		if value > 0 {
			g.durations.add(time.Duration(value), at)
		}
		return false // the 5 in 5*time.Second is a duration too, but means none
	}
	g.numbers.add(value, at)
	if isShiftBy(parent, e) && 0 < value && value < 64 {
		g.numbers.add(1<<value, min(at+1, width))
	}
	return true
}

// integer gives an unsigned number beyond the ints as the int with the same bits.
func integer(v constant.Value) (n int, ok bool) {
	if v == nil {
		return 0, false
	}
	if v = constant.ToInt(v); v.Kind() != constant.Int {
		return 0, false
	}
	if signed, exact := constant.Int64Val(v); exact {
		return int(signed), true
	}
	unsigned, exact := constant.Uint64Val(v)
	return int(unsigned), exact
}

var widths = map[types.BasicKind]int{
	types.Int8: 8, types.Uint8: 8, types.Int16: 16, types.Uint16: 16,
	types.Int32: 32, types.Uint32: 32, types.Int64: 64, types.Uint64: 64,
}

func (g *gatherer) widthOf(t types.Type) {
	if t == nil || isDuration(t) {
		return
	}
	if basic, ok := t.Underlying().(*types.Basic); ok && widths[basic.Kind()] > 0 {
		bits := widths[basic.Kind()]
		g.numbers.add(1<<(bits-1), width)
		if bits < 64 {
			g.numbers.add(1<<bits, width)
		}
	}
}

var decidingOperators = []token.Token{
	token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ,
	token.AND, token.AND_NOT, token.XOR, token.REM,
	token.AND_ASSIGN, token.AND_NOT_ASSIGN, token.XOR_ASSIGN, token.REM_ASSIGN,
}

// rankIn ranks a constant by what it stands in.
func (g *gatherer) rankIn(parent ast.Node) rank {
	if e, ok := parent.(ast.Expr); ok && g.info.Types[e].Value != nil {
		return part
	}
	decides := false
	switch parent := parent.(type) {
	case *ast.BinaryExpr:
		decides = slices.Contains(decidingOperators, parent.Op)
	case *ast.AssignStmt:
		decides = slices.Contains(decidingOperators, parent.Tok)
	case *ast.CaseClause, *ast.RangeStmt:
		decides = true
	case *ast.CallExpr: // make, min and max
		decides = g.info.Types[parent.Fun].IsBuiltin()
	}
	if decides {
		return deciding
	}
	return plain
}

func isShiftBy(parent ast.Node, e ast.Expr) bool {
	shift, ok := parent.(*ast.BinaryExpr)
	return ok && shift.Y == e && (shift.Op == token.SHL || shift.Op == token.SHR)
}

func isDuration(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Duration" && named.Obj().Pkg().Path() == "time"
}
