package consensus

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
)

// condition is validity and agreement: every call returns a value that had been proposed by then,
// and all return the same.
type condition struct{ spec *history.Spec }

// invalid gives the index of a call that returned what nobody had proposed yet, or -1.
func invalid(calls []history.Call) int {
	return slices.IndexFunc(calls, func(c history.Call) bool {
		return !c.Pending() && !slices.ContainsFunc(calls, func(proposer history.Call) bool {
			return proposer.Args[0] == c.Result.Value && !c.Precedes(proposer)
		})
	})
}

// dissent gives the indices of two calls that returned different values, in the order of their
// returns.
func dissent(calls []history.Call) (first, second int, found bool) {
	for i, c := range calls {
		if c.End < calls[first].End {
			first = i
		}
	}
	second = slices.IndexFunc(calls, func(c history.Call) bool {
		return !c.Pending() && c.Result.Value != calls[first].Result.Value
	})
	return first, second, second >= 0
}

func (c condition) Judge(h history.History) history.Verdict {
	if _, _, found := dissent(h.Calls); found || invalid(h.Calls) >= 0 {
		return history.Violated
	}
	return history.Holds
}

func (c condition) Explain(h history.History) history.Explanation {
	returned := func(i int) string {
		return fmt.Sprintf("%s returned %d", c.spec.FormatOp(h.Calls[i].Op), h.Calls[i].Result.Value)
	}
	if culprit := invalid(h.Calls); culprit >= 0 {
		return history.Explanation{
			Title:   "not valid",
			Message: returned(culprit) + ", which no thread had proposed by then. The decision must be the v of a call that has begun.",
			Blamed:  []int{culprit},
		}
	}
	first, second, _ := dissent(h.Calls)
	return history.Explanation{
		Title:   "no agreement",
		Message: returned(first) + ", but " + returned(second) + ". Every thread must return the same value.",
		Blamed:  []int{second, first},
	}
}
