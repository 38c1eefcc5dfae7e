package mutex

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// exclusion holds if no two threads are ever between the return of Lock and the call of Unlock.
type exclusion struct{ crossings []crossing }

// crossing is a thread's entry to the critical section, or its exit.
type crossing struct {
	time, call int
	entry      bool
}

// overlap finds two Lock calls whose critical sections overlap.
func (e *exclusion) overlap(h history.History) (holder, intruder int, found bool) {
	e.crossings = e.crossings[:0]
	for i := range h.Calls {
		if c := &h.Calls[i]; c.Method == spec.Unlock {
			e.crossings = append(e.crossings, crossing{time: c.Start, call: i})
		} else if !c.Pending() {
			e.crossings = append(e.crossings, crossing{time: c.End, call: i, entry: true})
		}
	}
	slices.SortFunc(e.crossings, func(a, b crossing) int { return a.time - b.time })
	for i := 1; i < len(e.crossings); i++ {
		if first, second := e.crossings[i-1], e.crossings[i]; first.entry && second.entry {
			return first.call, second.call, true
		}
	}
	return 0, 0, false
}

func (e *exclusion) Judge(h history.History) history.Verdict {
	if _, _, found := e.overlap(h); found {
		return history.Violated
	}
	return history.Holds
}

func (e *exclusion) Explain(h history.History) history.Explanation {
	holder, intruder, _ := e.overlap(h)
	first, second := h.Calls[holder].Thread, h.Calls[intruder].Thread
	return history.Explanation{
		Title: "no mutual exclusion",
		Message: fmt.Sprintf("Lock(%d) had returned and thread %d had not called Unlock, yet Lock(%d) returned too, "+
			"so both threads were in the critical section at once.", first, first, second),
		Blamed: []int{intruder, holder},
	}
}
