package register

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/internal/exercise"
)

func condition(bounds exercise.Bounds) history.Condition {
	var c history.Condition
	switch bounds.Strength {
	case exercise.Safe:
		c = history.SafeRegister()
	case exercise.Regular:
		c = history.RegularRegister()
	default:
		c = history.Linearizable(spec.Register)
	}
	if bounds.Values > 0 {
		return inRange{c, bounds.Values}
	}
	return c
}

// inRange adds to a condition that every Read returns a value that the register can hold. Not
// even a safe register may do otherwise.
type inRange struct {
	history.Condition
	values int
}

// stray returns the index of a Read whose result is out of range, or -1.
func (c inRange) stray(h history.History) int {
	return slices.IndexFunc(h.Calls, func(call history.Call) bool {
		return call.Result.Value < 0 || call.Result.Value >= c.values
	})
}

func (c inRange) Judge(h history.History) history.Verdict {
	if c.stray(h) >= 0 {
		return history.Violated
	}
	return c.Condition.Judge(h)
}

func (c inRange) Explain(h history.History) history.Explanation {
	culprit := c.stray(h)
	if culprit < 0 {
		return c.Condition.Explain(h)
	}
	read := h.Calls[culprit]
	return history.Explanation{
		Title: "value out of range",
		Message: fmt.Sprintf("%s returned %d, but the register holds only 0 to %d. Even a Read that overlaps a Write must return one of those.",
			spec.Register.FormatOp(read.Op), read.Result.Value, c.values-1),
		Blamed: []int{culprit},
	}
}
