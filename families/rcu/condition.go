package rcu

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/families/rule"
)

// gracePeriods holds if no read section spans a whole Synchronize. A section lasts from the return
// of ReadLock to the call of ReadUnlock.
type gracePeriods struct {
	order []int // the calls, by their starts
	open  []int // the ReadLock calls that no ReadUnlock has followed yet
	begun []int // the Synchronize calls that have yet to be compared with them
}

// spanned finds a Synchronize, and the ReadLock of a section that it did not wait for.
func (g *gracePeriods) spanned(_ *history.Spec, h history.History) *history.Explanation {
	g.order, g.open, g.begun = rule.ByStart(g.order, h), g.open[:0], g.begun[:0]
	for _, i := range g.order {
		c := &h.Calls[i]
		if breach := g.endedBy(h, c.Start); breach != nil {
			return breach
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
func (g *gracePeriods) endedBy(h history.History, moment int) *history.Explanation {
	ended := func(i int) bool { return h.Calls[i].End < moment }
	for _, waiter := range g.begun {
		for _, reader := range g.open {
			if ended(waiter) && h.Calls[reader].End < h.Calls[waiter].Start {
				message := fmt.Sprintf("ReadLock(%d) had returned before thread %d called Synchronize(), which returned while that reader was "+
					"still in its section. The caller would now free what the reader may be looking at.", h.Calls[reader].Thread, h.Calls[waiter].Thread)
				return rule.Breach("grace period too short", message, waiter, reader)
			}
		}
	}
	g.begun = slices.DeleteFunc(g.begun, ended)
	return nil
}

// overdue lets only calls of Synchronize be stuck, behind a section that never ends.
func overdue(_ *history.Spec, h history.History) (string, bool) {
	opened, opening := rule.Tally(h, readLock)
	closed, closing := rule.Tally(h, readUnlock)
	return "", opening+closing > 0 || opened == closed
}
