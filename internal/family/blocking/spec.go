package blocking

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	put history.Method = iota
	take
)

var methods = []history.Signature{put: {Name: "Put", Args: 1}, take: {Name: "Take", Returns: history.Int}}

// The state of both specifications is the capacity, followed by the items: from oldest to newest
// in a queue, and in ascending order in a pool.
var (
	queueSpec = &history.Spec{Name: "queue", Methods: methods, Init: empty, Apply: applyQueue, ReadOnly: never, Describe: describe}
	poolSpec  = &history.Spec{Name: "pool", Methods: methods, Init: empty, Apply: applyPool, Accept: acceptPool, ReadOnly: never, Describe: describe}
)

func empty(capacity int) history.State { return history.State{capacity} }

func never(history.Op, history.Result) bool { return false }

func mustWait(m history.Method, held, capacity int) bool {
	return m == put && held == capacity || m == take && held == 0
}

func applyQueue(s history.State, op history.Op) (history.State, history.Result, bool) {
	switch {
	case mustWait(op.Method, len(s)-1, s[0]):
		return s, history.Result{}, false
	case op.Method == put:
		return append(s, op.Args[0]), history.Result{}, true
	default:
		first := history.Result{Value: s[1]}
		return slices.Delete(s, 1, 2), first, true
	}
}

func applyPool(s history.State, op history.Op) (history.State, history.Result, bool) {
	if op.Method == take || mustWait(put, len(s)-1, s[0]) {
		return applyQueue(s, op)
	}
	at, _ := slices.BinarySearch(s[1:], op.Args[0])
	return slices.Insert(s, 1+at, op.Args[0]), history.Result{}, true
}

func acceptPool(s history.State, op history.Op, got history.Result) (history.State, bool) {
	if op.Method == put {
		next, _, ready := applyPool(s, op)
		return next, ready
	}
	at, found := slices.BinarySearch(s[1:], got.Value)
	if !found {
		return s, false
	}
	return slices.Delete(s, 1+at, 2+at), true
}

func describe(s history.State) string {
	text := spec.Queue.Describe(s[1:])
	if len(s)-1 == s[0] {
		return text + " (full)"
	}
	return text
}
