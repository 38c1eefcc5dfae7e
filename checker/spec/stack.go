package spec

import "lockstep/checker/history"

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
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method == Pop && !got.OK },
	Describe: func(s history.State) string { return describeItems(s, "[", "]") },
}
