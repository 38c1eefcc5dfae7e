package checker

import (
	"math/rand/v2"
	"slices"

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
	t, scale := e.Target, min(o.effort(), 1)*float64(e.Target.effort)
	s := stretcher{explorer: e, r: NewRand(o.Seed, "stretching"), until: e.work + int(hintsBudget*scale)}
	if s.bases = shortest(own); len(s.bases) == 0 {
		return
	}
	e.Budget = int(longRunBudget * scale)
	defer func() { e.Budget = 0 }()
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
	if !s.searching() || !s.Target.Accepts(scenario) {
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
			if scenario, ok := s.Target.withValue(pick(s.r, s.bases...), value, which); ok && s.work < s.until {
				s.play(scenario)
			}
		}
	}
}

// trySize leaves out an object whose size is its goroutines: a failure there would need several threads.
func (s *stretcher) trySize(size int) {
	const tries, wanted = 24, 2
	t := s.Target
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
				s.coverage.reach(s.Target.Limits.ItemsAre, items, s.Target.Limits.Items)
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
