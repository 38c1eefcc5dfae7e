package ring

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	offer history.Method = iota
	poll
)

// The state is the capacity, followed by the items from oldest to newest.
var ringSpec = &history.Spec{
	Name: "ring",
	Methods: []history.Signature{
		offer: {Name: "Offer", Args: 1, Returns: history.Bool},
		poll:  {Name: "Poll", Returns: history.IntOrEmpty},
	},
	Init:     func(capacity int) history.State { return history.State{capacity} },
	Apply:    apply,
	ReadOnly: func(_ history.Op, got history.Result) bool { return !got.OK },
	Describe: describe,
}

func full(s history.State) bool { return len(s)-1 == s[0] }

func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	switch {
	case op.Method == offer && !full(s):
		return append(s, op.Args[0]), history.Result{OK: true}, true
	case op.Method == poll && len(s) > 1:
		oldest := history.Result{Value: s[1], OK: true}
		return slices.Delete(s, 1, 2), oldest, true
	default:
		return s, history.Result{}, true
	}
}

func describe(s history.State) string {
	text := spec.Queue.Describe(s[1:])
	if full(s) {
		return text + " (full)"
	}
	return text
}
