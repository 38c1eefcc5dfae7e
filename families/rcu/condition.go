package rcu

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
)

// gracePeriods holds if no read section spans a whole Synchronize. A section lasts from the return
// of ReadLock to the call of ReadUnlock.
type gracePeriods struct {
	order []int // the calls, by their starts
	open  []int // the ReadLock calls that no ReadUnlock has followed yet
	begun []int // the Synchronize calls that have yet to be compared with them
}

// spanned finds a Synchronize, and the ReadLock of a section that it did not wait for.
func (g *gracePeriods) spanned(h history.History) (waiter, reader int, found bool) {
	g.order, g.open, g.begun = g.order[:0], g.open[:0], g.begun[:0]
	for i := range h.Calls {
		g.order = append(g.order, i)
	}
	slices.SortFunc(g.order, func(a, b int) int { return h.Calls[a].Start - h.Calls[b].Start })
	for _, i := range g.order {
		c := &h.Calls[i]
		if waiter, reader, found = g.endedBy(h, c.Start); found {
			return waiter, reader, true
		}
		switch c.Method {
		case readLock:
			g.open = append(g.open, i)
		case readUnlock:
			g.open = slices.DeleteFunc(g.open, func(lock int) bool { return h.Calls[lock].Thread == c.Thread })
		default:
			g.begun = append(g.begun, i)
		}
	}
	return g.endedBy(h, history.Never)
}

// endedBy looks at the calls of Synchronize that have returned before a moment, and forgets them.
func (g *gracePeriods) endedBy(h history.History, moment int) (waiter, reader int, found bool) {
	ended := func(i int) bool { return h.Calls[i].End < moment }
	for _, waiter := range g.begun {
		for _, reader := range g.open {
			if ended(waiter) && h.Calls[reader].End < h.Calls[waiter].Start {
				return waiter, reader, true
			}
		}
	}
	g.begun = slices.DeleteFunc(g.begun, ended)
	return 0, 0, false
}

func (g *gracePeriods) Judge(h history.History) history.Verdict {
	if _, _, found := g.spanned(h); found {
		return history.Violated
	}
	return history.Holds
}

func (g *gracePeriods) Explain(h history.History) history.Explanation {
	waiter, reader, _ := g.spanned(h)
	return history.Explanation{
		Title: "grace period too short", Blamed: []int{waiter, reader},
		Message: fmt.Sprintf("ReadLock(%d) had returned before thread %d called Synchronize(), which returned while that reader was "+
			"still in its section. The caller would now free what the reader may be looking at.", h.Calls[reader].Thread, h.Calls[waiter].Thread),
	}
}

// overdue lets only calls of Synchronize be stuck, behind a section that never ends.
func overdue(_ *history.Spec, h history.History) (string, bool) {
	open := 0
	for _, c := range h.Calls {
		switch {
		case c.Method == synchronize:
		case c.Pending():
			return "", true
		case c.Method == readLock:
			open++
		default:
			open--
		}
	}
	return "", open == 0
}
