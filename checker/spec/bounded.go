package spec

import "lockstep/checker/history"

// Take is the method of [Bounded] that removes what [Put] has added.
const Take = Dequeue

// Bounded is a queue whose Put waits while it is full, and whose Take waits while it is empty. Its
// state is the capacity, followed by the items from oldest to newest.
var Bounded = &history.Spec{
	Name:     "queue",
	Methods:  []history.Signature{Put: {Name: "Put", Args: 1}, Take: {Name: "Take", Returns: history.Int}},
	Init:     func(capacity int) history.State { return history.State{capacity} },
	Apply:    applyBounded,
	ReadOnly: func(history.Op, history.Result) bool { return false },
	Describe: func(s history.State) string {
		if len(s)-1 == s[0] {
			return Queue.Describe(s[1:]) + " (full)"
		}
		return Queue.Describe(s[1:])
	},
}

// MustWait reports whether a method of [Bounded] has to wait while so many items are held.
func MustWait(m history.Method, held, capacity int) bool {
	return m == Put && held == capacity || m == Take && held == 0
}

func applyBounded(s history.State, op history.Op) (history.State, history.Result, bool) {
	if MustWait(op.Method, len(s)-1, s[0]) {
		return s, history.Result{}, false
	}
	items, got, _ := applyQueue(s[1:], op)
	return append(s[:1], items...), history.Result{Value: got.Value}, true
}
