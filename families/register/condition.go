package register

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
)

func (o options) condition(spec *history.Spec) history.Condition {
	c := map[string]history.Condition{"": history.Linearizable(spec), "safe": history.SafeRegister(), "regular": history.RegularRegister()}[o.Strength]
	switch {
	case c == nil:
		panic(fmt.Sprintf(`the option strength is %q; make it "safe" or "regular", or leave it out`, o.Strength))
	case o.Values > 0:
		return inRange{c, o.Values}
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
	stray := h.Calls[culprit]
	return history.Explanation{
		Title: "value out of range",
		Message: fmt.Sprintf("Read(%d) returned %d, but the register holds only 0 to %d. Even a Read that overlaps a Write must return one of those.",
			stray.Thread, stray.Result.Value, c.values-1),
		Blamed: []int{culprit},
	}
}
