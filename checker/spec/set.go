package spec

import (
	"slices"

	"lockstep/checker/history"
)

// The methods of [Set].
const (
	Add history.Method = iota
	Remove
	Contains
)

// Set holds each key at most once. Its state is the keys in ascending order.
var Set = &history.Spec{
	Name: "set",
	Methods: []history.Signature{
		Add:      {Name: "Add", Args: 1, Returns: history.Bool},
		Remove:   {Name: "Remove", Args: 1, Returns: history.Bool},
		Contains: {Name: "Contains", Args: 1, Returns: history.Bool},
	},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		at, present := slices.BinarySearch(s, op.Args[0])
		switch {
		case op.Method == Add && !present:
			s = slices.Insert(s, at, op.Args[0])
		case op.Method == Remove && present:
			s = slices.Delete(s, at, at+1)
		}
		return s, history.Result{OK: present != (op.Method == Add)}, true
	},
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method == Contains || !got.OK },
	Describe: func(s history.State) string { return history.Held(s, "{", "}") },
}
