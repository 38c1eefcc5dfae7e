package blocks

import (
	"cmp"
	"go/ast"
	"math"
	"slices"

	"lockstep/grader/report"
)

// Set is some blocks.
type Set map[ID]bool

// Unreached lists the lines outside the reached blocks. Of a helper package, it looks only at the
// functions that have run, since the others may be there for other exercises.
func (m *Map) Unreached(reached Set) []report.Lines {
	ran := map[ast.Decl]bool{}
	for i, b := range m.blocks {
		ran[b.function] = ran[b.function] || reached[ID(i)]
	}
	return m.lines(func(id ID, b block) bool { return !reached[id] && !b.skip && (!b.helper || ran[b.function]) })
}

// Flag gives nil unless most of the real calls have entered a block that is not among the reached ones.
func (m *Map) Flag(reached Set, paths []report.Path) *report.Flag {
	strange, calls, strayed := Set{}, 0, 0
	for _, path := range paths {
		strays := false
		for _, b := range path.Blocks {
			if !reached[b] {
				strange[b], strays = true, true
			}
		}
		if calls += path.Calls; strays {
			strayed += path.Calls
		}
	}
	if 2*strayed <= calls {
		return nil
	}
	return &report.Flag{
		Percent: int(math.Round(100 * float64(strayed) / float64(calls))),
		Lines:   m.lines(func(id ID, _ block) bool { return strange[id] }),
	}
}

// lines joins the chosen blocks of a function that have no other between them.
func (m *Map) lines(chosen func(ID, block) bool) (all []report.Lines) {
	order := make([]ID, len(m.blocks))
	for i := range order {
		order[i] = ID(i)
	}
	slices.SortStableFunc(order, func(a, b ID) int {
		x, y := m.blocks[a], m.blocks[b]
		return cmp.Or(cmp.Compare(x.lines.File, y.lines.File), cmp.Compare(x.pos, y.pos))
	})
	var open ast.Decl // the function of the last lines, while more can join them
	for _, id := range order {
		switch b := m.blocks[id]; {
		case chosen(id, b) && b.function == open:
			all[len(all)-1].Last = max(all[len(all)-1].Last, b.lines.Last)
		case chosen(id, b):
			all, open = append(all, b.lines), b.function
		case !b.skip:
			open = nil
		}
	}
	return all
}
