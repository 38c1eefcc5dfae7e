package checker

import (
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/search"
)

// This file has threads at work while a count of the hints comes round.

// lap holds up one call while a rival takes a byte's worth of turns, so that a stamp which is kept in
// a byte seems not to have moved.
func (w *widener) lap(budget int) {
	const turns, runs, overhead = 1 << 8, 2, 500
	if !slices.Contains(wraps(w.hints, turns), turns) {
		return
	}
	for until := w.work + budget; w.searching() && w.work < until; w.work += overhead {
		s, ok := w.lapping(turns)
		if !ok {
			continue
		}
		w.coverage.Scenarios++
		nap := &search.Nap{Rand: w.r, Deep: true}
		for i := 0; i < runs && ok; i++ {
			nap.Begin()
			ok = w.venture(&Plan{Scenario: s, Dice: w.r.Uint32(), Hold: defaultHold}, nap)
		}
	}
}

// lapping cuts a small scenario down to one round of its first thread, and a cycle of its second.
func (w *widener) lapping(count int) (Scenario, bool) {
	t, s := w.runner.Target, w.small()
	if len(s.Threads) < 2 {
		return s, false
	}
	rounds := t.rounds(s.Threads[1])
	p := pattern{t, Scenario{Size: s.Size}, pick(w.r, rounds...), pick(w.r, rounds...), false}
	if !p.steady(p.cycle) || t.machine != nil && p.changes() == 0 {
		return s, false
	}
	s.Threads = [][]history.Op{t.rounds(s.Threads[0])[0], p.cycle(count)}
	return s, t.Accepts(s)
}

// outlast serves an object such as a barrier, which one thread cannot age since its calls need each
// other. Two threads repeat their calls past the largest hint that the budget allows.
func (w *widener) outlast(budget int) {
	t, counts := w.runner.Target, around(w.hints, fewest, w.runner.Target.Limits.Calls)
	s := t.Generate(w.r, Shape{Threads: 2, Calls: 1, Even: true})
	if len(counts) == 0 || len(s.Threads) != 2 || t.Accepts(Scenario{Size: s.Size, Before: slices.Concat(s.Threads...)}) {
		return
	}
	play := func(count int) bool {
		long := s.Clone()
		for i, script := range s.Threads {
			long.Threads[i] = slices.Repeat(script, 1+count/len(s.Threads[0]))
		}
		if !w.searching() || !t.Accepts(long) {
			return false
		}
		w.coverage.Scenarios++
		return w.venture(&Plan{Scenario: long, Dice: w.r.Uint32(), Hold: defaultHold}, &search.Replay{})
	}
	before := w.work
	if !play(sample) {
		return
	}
	perCall := 1 + (w.work-before)/sample
	if counts = around(w.hints, sample, min(t.Limits.Calls, budget/perCall)); len(counts) > 0 {
		play(slices.Max(counts))
	}
}
