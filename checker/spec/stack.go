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

// SolveStack asks [Propose], since a search would have to guess the order of overlapping Pushes long
// before the Pops show it. If the items are distinct and no Pop is pending, the planner finds an
// order wherever there is one.
func SolveStack(calls []history.Call) ([]int, history.Verdict) {
	const deadEnds = 100
	places, byStart := make([]int, len(calls)), make([]history.Call, len(calls))
	stuck, pushed := history.Violated, map[int]bool{}
	for i, c := range calls {
		places[i] = i
		if c.Method == Push && pushed[c.Args[0]] || c.Method == Pop && c.Pending() {
			stuck = history.Undecided
		}
		if c.Method == Push {
			pushed[c.Args[0]] = true
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(calls[a].Start, calls[b].Start) })
	for at, i := range places {
		byStart[at] = calls[i]
	}
	looks := maxLooks
	order, ok := plan(byStart, true, deadEnds, &looks)
	if !ok && looks < 0 {
		return nil, history.Undecided
	} else if !ok {
		return nil, stuck
	}
	for i, at := range order {
		order[i] = places[at]
	}
	return order, history.Holds
}
