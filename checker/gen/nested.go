package gen

import (
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Nested is the contract of an object for n threads whose calls open and close sections.
type Nested struct {
	Open, Close history.Method
	MaxDepth    int
}

// Valid reports whether each caller closes only what it has opened, and
// makes other calls only outside its sections. Only a scenario without threads may leave one open.
func (g Nested) Valid(s checker.Scenario) bool {
	depths := make([]int, s.Size)
	for _, ops := range slices.Concat([][]history.Op{s.Before}, s.Threads, [][]history.Op{s.After}) {
		for _, op := range ops {
			switch depth := &depths[op.Thread]; {
			case op.Method == g.Open && *depth < g.MaxDepth:
				*depth++
			case op.Method == g.Close && *depth > 0:
				*depth--
			case op.Method == g.Open || op.Method == g.Close || *depth > 0:
				return false
			}
		}
		if len(s.Threads) > 0 && slices.Max(depths) > 0 {
			return false
		}
	}
	return true
}

// Sections has one caller open so many sections, and then close so many.
func (g Nested) Sections(id, opens, closes int) []history.Op {
	return slices.Concat(Repeat(opens, Call(id, g.Open)), Repeat(closes, Call(id, g.Close)))
}
