package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/search"
)

// wideBudget is for the concurrent scenarios that go beyond the usual, in steps.
const wideBudget = 2_400_000

// wideRoom is what one of their runs may allocate, in words. Right code in a crowd can make more garbage
// than the checker could keep.
const wideRoom = 600_000

// widener makes those scenarios: many threads, many sleepers, and small ones around a hint.
type widener struct {
	*explorer
	r      *rand.Rand
	crowds int // made so far
}

// widen gives each kind of scenario the same share, and at least a few turns.
func (e *explorer) widen(o Options) {
	const fewestTurns, turnOverhead = 3, 2_000
	w := widener{explorer: e, r: NewRand(o.Seed, "widening")}
	kinds := []func() (Scenario, bool){w.crowd, w.resized}
	if len(valuesAround(e.hints)) > 0 {
		kinds = append(kinds, w.hinted)
	}
	if e.runner.Target.waits {
		kinds = append(kinds, w.sleepers)
	}
	e.runner.Budget, e.room = longRunBudget/4, wideRoom // the room stays, for shrinking
	defer func() { e.runner.Budget = 0 }()
	share := int(wideBudget * o.effort() / 4)
	for _, next := range kinds {
		for turn, spent := 0, 0; e.searching() && (turn < fewestTurns || spent < share); turn++ {
			before := e.work
			s, ok := next()
			if ok {
				w.visit(s)
			}
			// The scheduler looks at every thread whenever one blocks or spins.
			spent += turnOverhead + (e.work-before)*(1+len(s.Threads)/32)
		}
	}
	w.lap(share)
	w.outlast(int(float64(longRunBudget/4) * min(o.effort(), 1)))
}

func (w *widener) visit(s Scenario) {
	const stallSteps = 2_000
	strategies := []search.Strategy{ambush(w.r), walk(w.r), lurk(w.r), ambush(w.r), pos(w.r), &search.Stall{Rand: w.r, Steps: stallSteps}}
	if len(s.Threads) > fewest { // in turn, each thread runs until it waits
		strategies = []search.Strategy{&search.Replay{}, pick(w.r, ambush(w.r), walk(w.r), strategies[len(strategies)-1])}
		if w.crowds%2 == 1 {
			strategies[1] = search.March{}
		}
	}
	w.coverage.Scenarios++
	for _, strategy := range strategies {
		plan := Plan{Scenario: s, Dice: w.r.Uint32(), Hold: stallSteps + defaultHold}
		if strategy.Begin(); !w.venture(&plan, strategy) {
			return
		}
	}
}

// many draws a number of threads. The first is the limit.
func (w *widener) many() int {
	limit := w.runner.Target.Limits.Threads
	if w.crowds++; w.crowds == 1 {
		return limit
	}
	return min(pick(w.r, append(around(w.hints, fewest, limit), 7, 9, 9, 12, 17, 17, 33, 65, limit)...), limit)
}

func (w *widener) crowd() (Scenario, bool) {
	const tries = 8
	shape := Shape{Threads: max(w.many(), 2), Calls: pick(w.r, 1, 1, 2)}
	for range tries {
		if s := w.runner.Target.Generate(w.r, shape); w.runner.Target.Accepts(s) && (len(s.Threads) >= shape.Threads || len(s.Threads) < fewest) {
			return s, true
		}
	}
	return Scenario{}, false
}

func (w *widener) small() Scenario { return w.runner.Target.Generate(w.r, pick(w.r, small...)) }

func (w *widener) resized() (Scenario, bool) {
	largest := min(w.runner.Target.largestSize(), longScript)
	if largest < fewest {
		return Scenario{}, false
	}
	return w.runner.Target.withSize(w.r, w.small(), pick(w.r, append(around(w.hints, fewest, largest), largest, largest)...))
}

func (w *widener) hinted() (Scenario, bool) {
	if counts := around(w.hints, fewest, w.runner.Target.Limits.Calls); len(counts) > 0 && oneIn(w.r, 2) {
		return w.runner.Target.aged(w.r, w.small(), min(pick(w.r, counts...), pick(w.r, counts...)), true)
	}
	return w.runner.Target.withValue(w.small(), pick(w.r, valuesAround(w.hints)...), w.r.IntN)
}

// sleepers has many threads make a call that has to wait, and then the last one make way for them all.
// No call follows that could make up for a wake-up that is lost.
func (w *widener) sleepers() (Scenario, bool) {
	t := w.runner.Target
	count := pick(w.r, t.Limits.Threads, w.many()) - 1
	patterns := t.patterns([]Scenario{w.small(), w.small()})
	for _, i := range w.r.Perm(len(patterns)) {
		p, size := patterns[i], patterns[i].base.Size
		if t.size != nil {
			size = count + 1
		}
		s := Scenario{Size: size}
		if t.machine.after(size, p.a) != nil {
			s.Before = p.times(nil, p.a, size)
		}
		if t.machine.after(size, s.Before) == nil || t.machine.after(size, s.Before, p.a) != nil || t.machine.after(size, s.Before, p.b, p.a) == nil {
			continue
		}
		all := p.times(p.times(slices.Clone(s.Before), p.a, count), p.b, count)[len(s.Before):]
		s.Threads = append(slices.Collect(slices.Chunk(all[:count*len(p.a)], len(p.a))), all[count*len(p.a):])
		for id, ops := range s.Threads {
			for at := range ops {
				ops[at].Thread = id
			}
		}
		return s, t.Accepts(s)
	}
	return Scenario{}, false
}
