package spec

import (
	"strconv"

	"lockstep/checker/history"
)

// Next is the method of [Counter].
const Next history.Method = 0

// Counter hands out 0, 1, 2 and so on. Its state is the next number.
var Counter = &history.Spec{
	Name:    "counter",
	Methods: []history.Signature{Next: {Name: "Next", TakesID: true, Returns: history.Int}},
	Init:    startAtZero,
	Apply: func(s history.State, _ history.Op) (history.State, history.Result, bool) {
		s[0]++
		return s, history.Result{Value: s[0] - 1}, true
	},
	ReadOnly: func(history.Op, history.Result) bool { return false },
	Describe: func(s history.State) string { return "was at " + strconv.Itoa(s[0]) },
}
