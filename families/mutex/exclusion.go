package mutex

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"

	"lockstep/checker/history"
)

// Exclusion holds if no two threads, readers aside, are ever in the critical section at once. A
// thread is in it from the return of a call that takes the lock to the call that releases it.
// One that takes it again must release it as often. Shares are the methods that take it for reading.
func Exclusion(shares ...history.Method) func(*history.Spec) history.Condition {
	return func(spec *history.Spec) history.Condition { return &exclusion{spec: spec, shares: shares} }
}

type exclusion struct {
	spec   *history.Spec
	shares []history.Method

	crossings []crossing
	inside    []int // the calls that let in those who are there
}

// crossing is a thread's entry to the critical section, or its exit.
type crossing struct {
	time, call int
	entry      bool
}

func (e *exclusion) findCrossings(h history.History) {
	e.crossings = e.crossings[:0]
	for i := range h.Calls {
		if c := &h.Calls[i]; e.spec.Methods[c.Method].Releases {
			e.crossings = append(e.crossings, crossing{time: c.Start, call: i})
		} else if !c.Pending() && !e.spec.GaveUp(c) {
			e.crossings = append(e.crossings, crossing{time: c.End, call: i, entry: true})
		}
	}
	slices.SortFunc(e.crossings, func(a, b crossing) int { return a.time - b.time })
}

// overlap finds two calls whose critical sections overlap, and may not.
func (e *exclusion) overlap(h history.History) (holder, intruder int, found bool) {
	e.findCrossings(h)
	e.inside = e.inside[:0]
	reads := func(call int) bool { return slices.Contains(e.shares, h.Calls[call].Method) }
	for _, x := range e.crossings {
		switch {
		case !x.entry:
			e.leave(h, h.Calls[x.call].Thread)
		case len(e.inside) == 0, h.Calls[e.inside[0]].Thread == h.Calls[x.call].Thread, reads(e.inside[0]) && reads(x.call):
			e.inside = append(e.inside, x.call)
		default:
			return e.inside[0], x.call, true
		}
	}
	return 0, 0, false
}

// leave undoes a thread's latest entry.
func (e *exclusion) leave(h history.History, thread int) {
	for i, call := range slices.Backward(e.inside) {
		if h.Calls[call].Thread == thread {
			e.inside = slices.Delete(e.inside, i, i+1)
			return
		}
	}
}

func (*exclusion) Kind(history.History) failure.Kind { return failure.Exclusion }

func (e *exclusion) Judge(h history.History) history.Verdict {
	if _, _, found := e.overlap(h); found {
		return history.Violated
	}
	return history.Holds
}

func (e *exclusion) Explain(h history.History) history.Explanation {
	holder, intruder, _ := e.overlap(h)
	first, second := h.Calls[holder].Op, h.Calls[intruder].Op
	return history.Explanation{
		Title: "no mutual exclusion",
		Message: fmt.Sprintf("%s had taken the lock and thread %d had not released it, yet %s took it too, "+
			"so both threads were in the critical section at once.", e.spec.FormatOp(first), first.Thread, e.spec.FormatOp(second)),
		Blamed: []int{intruder, holder},
	}
}
