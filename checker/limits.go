package checker

import (
	"cmp"
	"slices"
	"time"

	"lockstep/checker/history"
	"lockstep/checker/search"
)

// Limits say how far the checks go. Arguments have limits of their own; see [Arg.Counting].
type Limits struct {
	Threads int // 0 means 128
	// Items is how many the object is filled with, if its model grows. 0 means 520, which even a list
	// or a model that Chooses can take.
	Items    int
	ItemsAre string // what a handout calls them; "" means "items"
	Calls    int    // in a row, by one thread; 0 means 70,000, which is past what 16 bits can count
}

func (l Limits) filledIn() Limits {
	return Limits{
		Threads: cmp.Or(l.Threads, 128), Items: cmp.Or(l.Items, 520), ItemsAre: cmp.Or(l.ItemsAre, "items"),
		Calls: cmp.Or(l.Calls, 70_000),
	}
}

// largestSize is the limit on the constructor's argument.
func (t *Target) largestSize() int {
	switch {
	case t.size == nil:
		return 0
	case t.sizeCounts != "":
		return t.size.last
	case t.takesIDs():
		return min(t.size.last, t.Limits.Threads)
	default:
		return min(t.size.last, t.Limits.Items)
	}
}

// reach records that a run has gone so far towards a limit.
func (c *Coverage) reach(what string, far, limit int) {
	if c.Reached == nil {
		c.Reached = map[string]int{}
	}
	if what != "" && far > 1 {
		c.Reached[what] = max(c.Reached[what], min(far, limit))
	}
}

// measure records how far the latest run, which was judged, has gone.
func (e *explorer) measure() {
	const year = 365 * 24 * time.Hour
	t, s, calls := e.runner.Target, e.runner.Scenario(), e.runner.History().Calls
	if len(s.Threads) == 0 {
		e.coverage.reach(callsInARow, len(calls), t.Limits.Calls)
	}
	if e.coverage.reach("threads", len(s.Threads), t.Limits.Threads); t.size != nil && t.takesIDs() {
		e.coverage.reach("threads", s.Size, t.Limits.Threads)
	}
	e.coverage.reach(t.sizeCounts, s.Size, t.largestSize())
	for m, method := range t.methods {
		if !method.Timed && !slices.ContainsFunc(method.params, func(p param) bool { return p.counts != "" }) {
			continue
		}
		for _, c := range calls {
			if c.Method == history.Method(m) {
				patience, _ := t.Spec.Patience(c.Op)
				e.coverage.reach("years of patience", int(patience/year), int(Forever/year))
				e.measureArguments(method, c.Op)
			}
		}
	}
}

const callsInARow = "calls in a row"

func (e *explorer) measureArguments(m *method, op history.Op) {
	slot := 0
	for _, p := range m.params {
		if p.domain != nil {
			e.coverage.reach(p.counts, op.Args[slot], p.domain.last)
			slot++
		} else if p.columns != nil {
			e.coverage.reach(p.counts, len(op.List.Ints())/len(p.columns), p.rows)
		}
	}
}

// venture runs a scenario that goes beyond the usual. Right code may be slow there, and a history
// hard to judge, so a run counts only if it proves something.
func (e *explorer) venture(plan *Plan, strategy search.Strategy) (judged bool) {
	undecided := e.undecided
	e.runner.Target.Spec.Hasty = len(plan.Threads) > 0
	var v verdict
	if len(plan.Before) > longScript { // one slow call would have it all run twice
		v = e.try(plan, strategy, StuckLimit)
	} else {
		v = e.settle(plan, strategy)
	}
	judged, e.undecided = !v.cutOff && e.undecided == undecided, undecided
	if e.runner.Target.Spec.Hasty = e.runner.Target.Spec.Hasty && v.kind != ""; !judged && v.kind == "" {
		return false
	}
	if e.runs++; v.kind != "" {
		e.failing, e.kind = new(e.recorded(plan)), v.kind
		if e.runner.stoppedAt > 0 {
			e.failing.Scenario = Scenario{Size: plan.Size, Before: e.failing.Before[:e.runner.stoppedAt]}
		}
	}
	e.measure()
	return v.kind == "" && e.runner.stoppedAt == 0
}

const longScript = 2000 // calls

// around lists the hints and their neighbours that lie from first to last, in rising order.
func around(hints []int, first, last int) (numbers []int) {
	for _, hint := range hints {
		numbers = append(numbers, hint-1, hint, hint+1)
	}
	numbers = slices.DeleteFunc(numbers, func(n int) bool { return n < first || n > last })
	return slices.Compact(slices.Sorted(slices.Values(numbers)))
}
