package counter

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/families/rule"
)

// quiescent is quiescent consistency, explained as what it comes to for a counter: no number is
// handed out twice, and whenever no call is running, none has been skipped.
type quiescent struct {
	history.Condition
	spec *history.Spec
}

func newQuiescent(spec *history.Spec) history.Condition {
	return quiescent{history.QuiescentlyConsistent(spec), spec}
}

func (q quiescent) Explain(h history.History) history.Explanation {
	why, byStart := q.Condition.Explain(h), rule.ByStart(nil, h)
	got, busyUntil := map[int]int{}, 0 // calls by their numbers
	for at, i := range byStart {
		c := h.Calls[i]
		if busyUntil = max(busyUntil, c.End); c.Pending() {
			continue
		}
		if twin, taken := got[c.Result.Value]; taken {
			why.Blamed = []int{i, twin}
			why.Message = fmt.Sprintf("Two calls returned %d, which the counter can hand out only once.", c.Result.Value)
			return why
		}
		got[c.Result.Value] = i
		if busyUntil == history.Never || at+1 < len(byStart) && h.Calls[byStart[at+1]].Start < busyUntil {
			continue
		}
		if stray := slices.IndexFunc(byStart[:at+1], func(i int) bool { v := h.Calls[i].Result.Value; return v < 0 || v > at }); stray >= 0 {
			why.Blamed = []int{byStart[stray]}
			why.Message = fmt.Sprintf("When no call was running any more, the calls so far had to have returned each number below %d. "+
				"But %s returned %d, and nobody had got %d.",
				at+1, q.spec.FormatOp(h.Calls[byStart[stray]].Op), h.Calls[byStart[stray]].Result.Value, leastMissing(got))
			return why
		}
	}
	return why
}

func leastMissing(got map[int]int) int {
	for number := 0; ; number++ {
		if _, taken := got[number]; !taken {
			return number
		}
	}
}
