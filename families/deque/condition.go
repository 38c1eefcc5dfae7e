package deque

import (
	"slices"

	"lockstep/checker/history"
)

// condition is linearizability of the calls that count. A push that was withheld does not, and
// where the exercise says so, neither does a Steal that may have failed by losing a race.
type condition struct {
	linearizable history.Condition
	stealMayFail bool

	calls   []history.Call
	indices []int // of calls, in the whole history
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
		} else if contested(culprit, h) {
			why.Message += " Losing a race for one item does not show that the deque is empty."
		}
	}
	return why
}

func (c *condition) counted(h history.History) history.History {
	c.calls, c.indices = c.calls[:0], c.indices[:0]
	for i := range h.Calls {
		call := &h.Calls[i]
		if call.Method == push && call.Result.Equal(withheld) || c.stealMayFail && failedSteal(call) && contested(call, h) {
			continue
		}
		c.calls, c.indices = append(c.calls, *call), append(c.indices, i)
	}
	return history.History{Size: h.Size, Calls: c.calls}
}

func failedSteal(c *history.Call) bool { return c.Method == steal && !c.Pending() && !c.Result.OK }

// contested reports whether a removal overlaps c. Failed steals are no excuse for each other.
func contested(c *history.Call, h history.History) bool {
	return slices.ContainsFunc(h.Calls, func(rival history.Call) bool {
		return rival.Start < c.End && c.Start < rival.End && rival.Method != push && !failedSteal(&rival)
	})
}
