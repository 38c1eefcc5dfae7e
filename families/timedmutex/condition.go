package timedmutex

import (
	"time"

	"lockstep/checker"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/families/mutex"
)

// condition is mutual exclusion, and that a TryLock gets a lock which nobody else wants.
type condition struct {
	history.Condition
	spec *history.Spec
}

func newCondition(spec *history.Spec) history.Condition {
	return condition{mutex.Exclusion()(spec), spec}
}

func (c condition) Judge(h history.History) history.Verdict {
	if quitter(h) >= 0 {
		return history.Violated
	}
	return c.Condition.Judge(h)
}

func (condition) Kind(h history.History) failure.Kind {
	if quitter(h) >= 0 {
		return failure.Consistency
	}
	return failure.Exclusion
}

func (c condition) Explain(h history.History) history.Explanation {
	i := quitter(h)
	if i < 0 {
		return c.Condition.Explain(h)
	}
	return history.Explanation{
		Title: "misses a free lock", Blamed: []int{i},
		Message: c.spec.FormatOp(h.Calls[i].Op) + " returned false, although the lock was free all that time and nobody else was using it.",
	}
}

func gaveUp(c *history.Call) bool { return c.Method == tryLock && !c.Pending() && !c.Result.OK }

// quitter finds a TryLock that had no right to fail, or returns -1. The virtual clock can run past
// any ordinary patience within a few readings, so only an endless one is sure to get a free lock.
func quitter(h history.History) int {
	for i := range h.Calls {
		if c := &h.Calls[i]; gaveUp(c) && time.Duration(c.Args[0]) == checker.Forever && unopposed(h, c) {
			return i
		}
	}
	return -1
}

// unopposed reports whether the lock was free when c began, and no other call overlaps it.
func unopposed(h history.History, c *history.Call) bool {
	holders := 0
	for i := range h.Calls {
		switch other := &h.Calls[i]; {
		case other == c, c.Precedes(*other):
		case !other.Precedes(*c):
			return false
		case other.Method == mutex.Unlock:
			holders--
		case !gaveUp(other):
			holders++
		}
	}
	return holders == 0
}
