package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/search"
)

// Budgets of the scenarios that one thread runs beyond the object's own, in steps. Code whose calls
// grow slower as it is used is stopped between two of them, and the result says how far it came.
const (
	longRunBudget = 12_000_000 // each
	hintsBudget   = 24_000_000 // all that the hints ask for
)

// stretcher makes those scenarios from the object's short ones.
type stretcher struct {
	*explorer
	r        *rand.Rand
	bases    []Scenario
	drainers []pattern
	cycles   []pattern
	gaps     []pattern
	until    int // the work at which the hints have had their budget
}

// stretch tries the hints as values, sizes and counts, and then goes to the object's limits.
func (e *explorer) stretch(own []Scenario, o Options) {
	t, scale := e.runner.Target, min(o.effort(), 1)*float64(e.runner.Target.effort)
	s := stretcher{explorer: e, r: NewRand(o.Seed, "stretching"), until: e.work + int(hintsBudget*scale)}
	if s.bases = shortest(own); len(s.bases) == 0 {
		return
	}
	e.runner.Budget = int(longRunBudget * scale)
	defer func() { e.runner.Budget = 0 }()
	patterns := t.patterns(s.bases)
	s.drainers, s.cycles, s.gaps = drainers(patterns), busiest(patterns, pattern.cycle), busiest(patterns, pattern.gaps)

	s.tryValues()
	for _, size := range around(e.hints, fewest, t.largestSize()) {
		if s.work < s.until {
			s.trySize(size)
		}
	}
	for _, count := range e.hints {
		if fewest <= count && count <= t.Limits.Calls {
			s.tryCount(count)
		}
	}

	s.trySize(t.largestSize())
	if len(s.drainers) > 0 && s.coverage.Reached[t.Limits.ItemsAre] < t.Limits.Items {
		s.tryFilling(t.Limits.Items)
	}
	// A full object never uses a slot or a node again, so this counts even after a long filling.
	if len(s.cycles) > 0 && (len(s.drainers) > 0 || s.coverage.Reached[callsInARow] < t.Limits.Calls) {
		p := s.cycles[0]
		s.play(p.scenario(p.base.Size, p.cycle(1+t.Limits.Calls/min(len(p.a)+len(p.b), 2))))
	}
	s.tryProbing(patterns)
	s.tryWrapping()
	s.tryAmounts()
	s.tryPatiences()
}

// shortest picks the short scenarios, those with the most methods first.
func shortest(own []Scenario) []Scenario {
	const mostCalls = 40
	bases := slices.DeleteFunc(slices.Clone(own), func(s Scenario) bool { return s.Calls() > mostCalls || len(s.Before) == 0 })
	slices.SortStableFunc(bases, func(a, b Scenario) int { return len(b.methods()) - len(a.methods()) })
	return bases
}

// play reports whether the scenario was valid, and ran to its end with nothing wrong.
func (s *stretcher) play(scenario Scenario) bool {
	if !s.searching() || !s.runner.Target.Accepts(scenario) {
		return false
	}
	s.coverage.Scenarios++
	return s.venture(&Plan{Scenario: scenario, Dice: s.r.Uint32(), Hold: defaultHold}, &search.Replay{})
}

// tryValues makes each value the first of a scenario, since that one often stays, and any other.
func (s *stretcher) tryValues() {
	first := func(int) int { return 0 }
	for _, value := range valuesAround(s.hints) {
		for _, which := range []func(int) int{first, first, first, s.r.IntN, s.r.IntN} {
			if scenario, ok := s.runner.Target.withValue(pick(s.r, s.bases...), value, which); ok && s.work < s.until {
				s.play(scenario)
			}
		}
	}
}

// trySize leaves out an object whose size is its goroutines: a failure there would need several threads.
func (s *stretcher) trySize(size int) {
	const tries, wanted = 24, 2
	t := s.runner.Target
	if t.size == nil || t.endsGoroutines {
		return
	}
	for try, played := 0, 0; try < tries && played < wanted; try++ {
		if scenario, ok := t.withSize(s.r, pick(s.r, s.bases...), size); ok {
			s.play(scenario)
			played++
		}
	}
	if !t.takesIDs() && size < t.Limits.Items {
		s.tryFilling(size)
	}
}

func (s *stretcher) tryFilling(items int) {
	for _, p := range s.drainers {
		for _, size := range p.roomFor(items) {
			if s.play(p.scenario(size, p.fill(items))) {
				s.coverage.reach(s.runner.Target.Limits.ItemsAre, items, s.runner.Target.Limits.Items)
			}
		}
	}
}

// tryCount gives a large count to only the likeliest patterns.
func (s *stretcher) tryCount(count int) {
	most := 2 + longScript/count
	for _, p := range s.gaps[:min(len(s.gaps), most)] {
		if s.work < s.until {
			s.play(p.scenario(p.base.Size, p.gaps(count)))
		}
	}
	for _, p := range s.cycles[:min(len(s.cycles), most-1)] {
		if s.work < s.until {
			s.play(p.scenario(p.base.Size, p.cycle(count+2)))
		}
	}
}

// tryProbing looks into an object after each call that fills or drains it, since the next one may put
// right what a resize has left wrong. It starts as small as it can, so that it resizes most often.
func (s *stretcher) tryProbing(patterns []pattern) {
	const cheap = 100_000 // steps, after which it can afford to look at more items
	items := min(s.runner.Target.Limits.Items, longScript)
	for _, p := range s.drainers {
		probes, smallest := p.probes(patterns), p
		if len(probes) == 0 {
			continue
		}
		smallest.base.Size = p.leastSize()
		sizes := smallest.roomFor(items)
		if len(sizes) == 0 {
			sizes = p.roomFor(items)
		}
		before := s.work
		for _, older := range []int{1, 6} {
			if len(sizes) > 0 && s.work-before < cheap {
				s.play(p.scenario(sizes[0], p.probed(s.r, p.fill(items), probes, older)))
			}
		}
	}
}

// tryWrapping takes an object of an odd size past the largest count at which the hints say that a
// number wraps. An index that is taken modulo a power of two would come through unharmed.
func (s *stretcher) tryWrapping() {
	const size = 5 // nor is it a power of two with a slot to spare
	t, counts := s.runner.Target, wraps(s.hints, s.runner.Target.Limits.Calls)
	if len(counts) == 0 || t.size == nil || t.endsGoroutines {
		return
	}
	count := slices.Max(counts) + size
	if len(s.drainers) > 0 && !t.takesIDs() { // two items get the same slot only if both are there
		p := s.drainers[0]
		s.play(p.scenario(size, p.cycleHolding(size-1, count)))
	} else if len(s.cycles) > 0 {
		s.play(s.cycles[0].scenario(size, s.cycles[0].cycle(count)))
	}
}

// tryAmounts takes each amount that has a limit just past the largest hint, in each kind of call.
func (s *stretcher) tryAmounts() {
	t, tried := s.runner.Target, map[history.Op]bool{}
	for _, base := range s.bases {
		for _, round := range t.rounds(base.Before) {
			if op, ok := t.pastHints(round[0], s.hints); ok && len(round) == 1 && !tried[op] && s.work < s.until {
				tried[op] = true
				s.play(Scenario{Size: base.Size, Before: []history.Op{op}})
			}
		}
	}
}

// tryPatiences gives calls a patience that an integer type of the hints cannot quite hold.
func (s *stretcher) tryPatiences() {
	const tries = 3
	for _, patience := range slices.Repeat(overflowingPatiences(s.hints), tries) {
		scenario, ok := s.runner.Target.withPatience(pick(s.r, s.bases...), patience)
		if !ok || !s.searching() {
			continue
		}
		// Code that counts its short sleeps would seem stuck, and only be slow.
		plan := Plan{Scenario: scenario, Hold: defaultHold}
		if v := s.try(&plan, &search.Replay{}, s.limit); v.kind != "" && !v.unsure {
			s.venture(&plan, &search.Replay{})
		}
	}
}
