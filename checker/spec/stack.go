package spec

import (
	"cmp"
	"slices"

	"lockstep/checker/history"
)

// The methods of [Stack].
const (
	Push history.Method = iota
	Pop
)

// Stack is last in, first out. Its state is the items from bottom to top.
var Stack = &history.Spec{
	Name: "stack",
	Methods: []history.Signature{
		Push: {Name: "Push", Args: 1},
		Pop:  {Name: "Pop", Returns: history.IntOrEmpty},
	},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		switch {
		case op.Method == Push:
			return append(s, op.Args[0]), history.Result{}, true
		case len(s) == 0:
			return s, history.Result{}, true
		default:
			return s[:len(s)-1], history.Result{Value: s[len(s)-1], OK: true}, true
		}
	},
	Solve:    SolveStack,
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method == Pop && !got.OK },
	Describe: func(s history.State) string { return history.Held(s, "[", "]") },
}

// SolveStack asks the planner of [Propose], since a search would have to guess the order of overlapping
// Pushes long before the Pops show it.
func SolveStack(calls []history.Call) ([]int, history.Verdict) {
	const deadEnds = 100
	places, byStart := make([]int, len(calls)), make([]history.Call, len(calls))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(calls[a].Start, calls[b].Start) })
	for at, i := range places {
		byStart[at] = calls[i]
	}
	order, verdict := plan(byStart, true, deadEnds)
	for i, at := range order {
		order[i] = places[at]
	}
	return order, verdict
}
