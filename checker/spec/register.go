package spec

import (
	"strconv"

	"lockstep/checker/history"
)

// The methods of [Register].
const (
	Read history.Method = iota
	Write
	CAS
)

// Register holds one number, at first 0. CAS(old, new) writes only if it holds old.
var Register = &history.Spec{
	Name: "register",
	Methods: []history.Signature{
		Read:  {Name: "Read", TakesID: true, Returns: history.Int},
		Write: {Name: "Write", TakesID: true, Args: 1},
		CAS:   {Name: "CAS", Args: 2, Returns: history.Bool},
	},
	Init: startAtZero,
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		var result history.Result
		switch {
		case op.Method == Read:
			result.Value = s[0]
		case op.Method == Write:
			s[0] = op.Args[0]
		case s[0] == op.Args[0]:
			s[0], result.OK = op.Args[1], true
		}
		return s, result, true
	},
	ReadOnly: func(op history.Op, got history.Result) bool {
		return op.Method == Read || op.Method == CAS && !got.OK
	},
	Describe: func(s history.State) string { return "held " + strconv.Itoa(s[0]) },
}
