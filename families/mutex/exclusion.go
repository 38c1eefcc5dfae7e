package mutex

import (
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/families/rule"
)

// Exclusion holds if no two threads, readers aside, are ever in the critical section at once. A
// thread is in it from the return of a call that takes the lock to the call that releases it.
// One that takes it again must release it as often. Shares are the methods that take it for reading.
func Exclusion(shares ...history.Method) func(*history.Spec) history.Condition {
	return func(spec *history.Spec) history.Condition {
		return exclusion{(&sections{spec: spec, shares: shares}).overlap}
	}
}

type exclusion struct{ rule.Func }

func (exclusion) Kind(history.History) failure.Kind { return failure.Exclusion }

// sections follows who is in the critical section.
type sections struct {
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

func (s *sections) findCrossings(h history.History) {
	s.crossings = s.crossings[:0]
	for i := range h.Calls {
		if c := &h.Calls[i]; s.spec.Methods[c.Method].Releases {
			s.crossings = append(s.crossings, crossing{time: c.Start, call: i})
		} else if !c.Pending() && !s.spec.GaveUp(c) {
			s.crossings = append(s.crossings, crossing{time: c.End, call: i, entry: true})
		}
	}
	slices.SortFunc(s.crossings, func(a, b crossing) int { return a.time - b.time })
}

// overlap finds two calls whose critical sections overlap, and may not.
func (s *sections) overlap(h history.History) *history.Explanation {
	s.findCrossings(h)
	s.inside = s.inside[:0]
	reads := func(call int) bool { return slices.Contains(s.shares, h.Calls[call].Method) }
	for _, x := range s.crossings {
		switch {
		case !x.entry:
			s.leave(h, h.Calls[x.call].Thread)
		case len(s.inside) == 0, h.Calls[s.inside[0]].Thread == h.Calls[x.call].Thread, reads(s.inside[0]) && reads(x.call):
			s.inside = append(s.inside, x.call)
		default:
			holder, intruder := h.Calls[s.inside[0]].Op, h.Calls[x.call].Op
			message := fmt.Sprintf("%s had taken the lock and thread %d had not released it, yet %s took it too, "+
				"so both threads were in the critical section at once.", s.spec.FormatOp(holder), holder.Thread, s.spec.FormatOp(intruder))
			return rule.Breach("no mutual exclusion", message, x.call, s.inside[0])
		}
	}
	return nil
}

// leave undoes a thread's latest entry.
func (s *sections) leave(h history.History, thread int) {
	for i, call := range slices.Backward(s.inside) {
		if h.Calls[call].Thread == thread {
			s.inside = slices.Delete(s.inside, i, i+1)
			return
		}
	}
}
