package timedmutex

import (
	"time"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families/mutex"
	"lockstep/families/rule"
)

// newCondition is mutual exclusion, and that a TryLock gets a lock which nobody else wants.
func newCondition(spec *history.Spec) history.Condition {
	return rule.Both{First: rule.Of(quitter)(spec), Second: mutex.Exclusion()(spec)}
}

func gaveUp(c *history.Call) bool { return c.Method == tryLock && !c.Pending() && !c.Result.OK }

// quitter finds a TryLock that had no right to fail. The virtual clock can run past
// any ordinary patience within a few readings, so only an endless one is sure to get a free lock.
func quitter(spec *history.Spec, h history.History) *history.Explanation {
	for i := range h.Calls {
		if c := &h.Calls[i]; gaveUp(c) && time.Duration(c.Args[0]) == checker.Forever && unopposed(h, c) {
			message := spec.FormatOp(c.Op) + " returned false, although the lock was free all that time and nobody else was using it."
			return rule.Breach("misses a free lock", message, i)
		}
	}
	return nil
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
