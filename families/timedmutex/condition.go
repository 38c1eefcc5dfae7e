package timedmutex

import (
	"slices"
	"time"

	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/families/mutex"
	"lockstep/internal/report"
)

const tryLock = spec.Unlock + 1

// timedSpec lets TryLock fail in any state. Whether it was right to is a matter of time, which
// [condition] judges.
var timedSpec = &history.Spec{
	Name: spec.Mutex.Name,
	Methods: slices.Concat(spec.Mutex.Methods,
		[]history.Signature{{Name: "TryLock", TakesID: true, Args: 1, Returns: history.Bool, Timed: true}}),
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		next, _, ready := spec.Mutex.Apply(s, op)
		return next, history.Result{OK: ready && op.Method == tryLock}, ready || op.Method == tryLock
	},
	Accept: func(s history.State, op history.Op, got history.Result) (history.State, bool) {
		if op.Method == tryLock && !got.OK {
			return s, true
		}
		next, _, ready := spec.Mutex.Apply(s, op)
		return next, ready
	},
	Describe: spec.Mutex.Describe,
}

// condition is mutual exclusion, and that no TryLock gives up without cause.
type condition struct{ exclusion mutex.Exclusion }

func newCondition() *condition { return &condition{mutex.Exclusion{Spec: timedSpec}} }

func (c *condition) Judge(h history.History) history.Verdict {
	if quitter(h) >= 0 {
		return history.Violated
	}
	return c.exclusion.Judge(h)
}

func (c *condition) classify(h history.History) report.Kind {
	if quitter(h) >= 0 {
		return report.KindConsistency
	}
	return report.KindExclusion
}

func (c *condition) Explain(h history.History) history.Explanation {
	i := quitter(h)
	if i < 0 {
		return c.exclusion.Explain(h)
	}
	call := &h.Calls[i]
	why := gen.ExplainEarly(timedSpec, h, i)
	if !gen.Early(timedSpec, call) {
		why.Title = "misses a free lock"
		why.Message = timedSpec.FormatOp(call.Op) + " returned false, although the lock was free all that time and nobody else was using it."
	}
	return why
}

// quitter finds a TryLock that had no right to fail, or returns -1. The virtual clock can run past
// any ordinary patience within a few readings, so only an endless one is sure to get a free lock.
func quitter(h history.History) int {
	for i := range h.Calls {
		if c := &h.Calls[i]; timedSpec.GaveUp(c) && (gen.Early(timedSpec, c) || time.Duration(c.Args[0]) == forever && unopposed(h, c)) {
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
		case other.Method == spec.Unlock:
			holders--
		case !timedSpec.GaveUp(other):
			holders++
		}
	}
	return holders == 0
}
