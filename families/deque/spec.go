package deque

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	push history.Method = iota
	pop
	steal
)

// workDeque's state is the items from the top, which is the oldest, to the bottom.
var workDeque = &history.Spec{
	Name: "deque",
	Methods: []history.Signature{
		push:  {Name: "PushBottom", Args: 1},
		pop:   {Name: "PopBottom", Returns: history.IntOrEmpty},
		steal: {Name: "Steal", Returns: history.IntOrEmpty},
	},
	Apply:    apply,
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method != push && !got.OK },
	Describe: spec.Queue.Describe,
}

func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	if op.Method == push {
		return append(s, op.Args[0]), history.Result{}, true
	}
	if len(s) == 0 {
		return s, history.Result{}, true
	}
	at := 0
	if op.Method == pop {
		at = len(s) - 1
	}
	item := history.Result{Value: s[at], OK: true}
	return slices.Delete(s, at, at+1), item, true
}
