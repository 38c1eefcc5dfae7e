package refcount

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/families/rule"
)

func acquires(c history.Call) bool {
	return !c.Pending() && (c.Method == get || c.Method == tryGet && c.Result.OK)
}

func releases(c history.Call) bool { return c.Method == put && c.Result.OK }

func saysGone(c history.Call) bool {
	return releases(c) || c.Method == tryGet && !c.Pending() && !c.Result.OK
}

// releasedOnce holds if exactly one Put releases the object once every reference is put, and no
// call says that the object is gone while a reference is held, or is yet to be handed out.
func releasedOnce(spec *history.Spec, h history.History) *history.Explanation {
	calls := h.Calls
	// The call that is the first to say so leaves the least time for the Puts.
	first, releaser, newest, lastPut := -1, -1, -1, -1
	for i, c := range calls {
		if releases(c) && releaser >= 0 {
			return rule.Breach("released twice", "Two calls of Put returned true, so the object would be freed twice. "+
				"The step that takes the count to zero must itself tell its caller so.", i, releaser)
		}
		if releases(c) {
			releaser = i
		}
		if saysGone(c) && (first < 0 || c.End < calls[first].End) {
			first = i
		}
		if acquires(c) && (newest < 0 || c.End > calls[newest].End) {
			newest = i
		}
		if c.Method == put && (lastPut < 0 || c.End > calls[lastPut].End) {
			lastPut = i
		}
	}
	if first >= 0 && held(calls, history.Never, calls[first].End) > 0 {
		return notGone(spec, calls, first, newest)
	}
	if releaser < 0 && held(calls, history.Never, history.Never) == 0 && !slices.ContainsFunc(calls, history.Call.Pending) {
		return rule.Breach("never released", "Every reference has been put, yet no Put returned true, so the object would never be freed.", lastPut)
	}
	return nil
}

// held counts the references that were handed out by one moment, less the Puts begun by another.
func held(calls []history.Call, handedOutBy, putBy int) int {
	count := 1
	for _, c := range calls {
		if acquires(c) && c.End < handedOutBy {
			count++
		} else if c.Method == put && c.Start < putBy {
			count--
		}
	}
	return count
}

func notGone(spec *history.Spec, calls []history.Call, witness, newest int) *history.Explanation {
	c, title := calls[witness], "released too early"
	if c.Method == tryGet {
		title = "refuses a live object"
	}
	says := fmt.Sprintf("Thread %d's %s returned %t, which says that the last reference is gone", c.Thread, spec.FormatOp(c.Op), c.Result.OK)
	if count := held(calls, c.End, c.End); count > 0 {
		return rule.Breach(title, fmt.Sprintf("%s, yet by then the calls had left %d that nobody had begun to put.", says, count), witness)
	}
	return rule.Breach("revived", fmt.Sprintf("%s, yet thread %d's %s handed out a new one, to an object that may be freed already. "+
		"Once the count has been seen to be zero, it must stay so.", says, calls[newest].Thread, spec.FormatOp(calls[newest].Op)), newest, witness)
}
