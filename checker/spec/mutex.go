package spec

import (
	"strconv"

	"lockstep/checker/history"
)

// The methods of [Mutex].
const (
	Lock history.Method = iota
	Unlock
)

// Mutex lets in one thread at a time. Its state is the holder's id, or empty.
var Mutex = &history.Spec{
	Name: "lock",
	Methods: []history.Signature{
		Lock:   {Name: "Lock", TakesID: true},
		Unlock: {Name: "Unlock", TakesID: true, Releases: true},
	},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		switch {
		case op.Method == Unlock:
			return s[:0], history.Result{}, true
		case len(s) > 0:
			return s, history.Result{}, false
		default:
			return append(s, op.Thread), history.Result{}, true
		}
	},
	Describe: func(s history.State) string {
		if len(s) == 0 {
			return "was free"
		}
		return "was held by thread " + strconv.Itoa(s[0])
	},
}
