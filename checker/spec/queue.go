package spec

import "lockstep/checker/history"

// The methods of [Queue].
const (
	Enqueue history.Method = iota
	Dequeue
)

// Queue is first in, first out. Its state is the items from oldest to newest.
var Queue = &history.Spec{
	Name: "queue",
	Methods: []history.Signature{
		Enqueue: {Name: "Enqueue", Args: 1},
		Dequeue: {Name: "Dequeue", Returns: history.IntOrEmpty},
	},
	Apply:    applyQueue,
	Solve:    SolveQueue,
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method == Dequeue && !got.OK },
	Describe: func(s history.State) string { return history.Held(s, "[", "]") },
}

func applyQueue(s history.State, op history.Op) (history.State, history.Result, bool) {
	switch {
	case op.Method == Enqueue:
		return append(s, op.Args[0]), history.Result{}, true
	case len(s) == 0:
		return s, history.Result{}, true
	default:
		oldest := history.Result{Value: s[0], OK: true}
		return s[:copy(s, s[1:])], oldest, true // s[1:] would use up the buffer
	}
}
