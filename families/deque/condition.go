package deque

import (
	"cmp"
	"slices"

	"lockstep/checker/history"
)

// condition is linearizability of the calls that count. A push that was withheld does not, and
// where the exercise says so, neither does a Steal that may have failed by losing a race.
type condition struct {
	linearizable history.Condition
	stealMayFail bool

	calls    []history.Call
	removals []span
	indices  []int // of calls, in the whole history
}

func (c *condition) Judge(h history.History) history.Verdict {
	return c.linearizable.Judge(c.counted(h))
}

func (c *condition) Explain(h history.History) history.Explanation {
	why := c.linearizable.Explain(c.counted(h))
	for i, call := range why.Blamed {
		why.Blamed[i] = c.indices[call]
	}
	if culprit := &h.Calls[why.Blamed[0]]; failedSteal(culprit) {
		if c.stealMayFail {
			why.Message += " A Steal may give up only if it overlaps a PopBottom, or a Steal that succeeds."
		} else if c.findRemovals(h); c.contested(culprit) {
			why.Message += " Losing a race for one item does not show that the deque is empty."
		}
	}
	return why
}

func (c *condition) counted(h history.History) history.History {
	if c.calls, c.indices = c.calls[:0], c.indices[:0]; c.stealMayFail {
		c.findRemovals(h)
	}
	for i := range h.Calls {
		call := &h.Calls[i]
		if call.Method == push && call.Result.Equal(withheld) || c.stealMayFail && failedSteal(call) && c.contested(call) {
			continue
		}
		c.calls, c.indices = append(c.calls, *call), append(c.indices, i)
	}
	return history.History{Size: h.Size, Calls: c.calls}
}

func failedSteal(c *history.Call) bool { return c.Method == steal && !c.Pending() && !c.Result.OK }

// contested reports whether a removal overlaps call. Failed steals are no excuse for each other.
func (c *condition) contested(call *history.Call) bool {
	begun, _ := slices.BinarySearchFunc(c.removals, call.End, func(r span, end int) int { return cmp.Compare(r.start, end) })
	return begun > 0 && c.removals[begun-1].end > call.Start
}

// span is a removal's start, and the latest end of any that had begun by then.
type span struct{ start, end int }

func (c *condition) findRemovals(h history.History) {
	c.removals = c.removals[:0]
	for i := range h.Calls {
		if call := &h.Calls[i]; call.Method != push && !failedSteal(call) {
			c.removals = append(c.removals, span{call.Start, call.End})
		}
	}
	slices.SortFunc(c.removals, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	for i := 1; i < len(c.removals); i++ {
		c.removals[i].end = max(c.removals[i].end, c.removals[i-1].end)
	}
}
