package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/search"
)

// Search is a way to choose schedules, with the scenarios that suit it and its share of the budget.
// The general ones have 123 shares together.
type Search struct {
	Name     string
	Share    int
	Shapes   []Shape   // drawn from at random
	Generate Generator // nil means the object's own
	Runs     int       // of each scenario
	Hold     int       // steps beyond the usual for which a strategy may keep every call from ending
	// Strategy is nil for the exhaustive search, which needs one for each bound.
	Strategy func(*rand.Rand) search.Strategy
	// Leads says that the strategy reaches states which others miss. So it also opens the attacks on
	// promises, and helps to shrink failures that depend on chance.
	Leads bool

	general bool
}

var (
	tiny  = []Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 1}, {Threads: 2, Calls: 2}, {Threads: 3, Calls: 1}}
	small = []Shape{
		{Threads: 2, Calls: 2}, {Threads: 2, Calls: 3}, {Threads: 2, Calls: 5},
		{Threads: 3, Calls: 1}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 3},
		{Threads: 4, Calls: 1}, {Threads: 4, Calls: 2},
	}
	// Three threads are the fewest that let one arrive late at a race of the others.
	trios = []Shape{{Threads: 3, Calls: 1}, {Threads: 3, Calls: 1}, {Threads: 3, Calls: 2}}
	// Wrap-around, growth and counters that overflow a small field take many calls or threads.
	large = []Shape{{Threads: 2, Calls: 12}, {Threads: 3, Calls: 8}, {Threads: 2, Calls: 40}, {Threads: 5, Calls: 2}, {Threads: 6, Calls: 1}}
)

func walk(r *rand.Rand) search.Strategy    { return &search.Walk{Rand: r} }
func pct(r *rand.Rand) search.Strategy     { return &search.PCT{Rand: r} }
func pos(r *rand.Rand) search.Strategy     { return &search.POS{Rand: r} }
func ambush(r *rand.Rand) search.Strategy  { return &search.Ambush{Rand: r} }
func lurk(r *rand.Rand) search.Strategy    { return &search.Lurk{Rand: r} }
func halfway(r *rand.Rand) search.Strategy { return &search.Halfway{Rand: r} }
func crowd(r *rand.Rand) search.Strategy   { return &search.Crowd{Rand: r} }

func loser(share, calls int) Search {
	return Search{
		Name: "loser", Share: share, Runs: 2,
		Shapes:   []Shape{{Threads: 2, Calls: calls, Contended: true}, {Threads: 3, Calls: calls / 2, Contended: true}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Loser{Rand: r} },
	}
}

func stall(share, steps int) Search {
	return Search{
		Name: "stall", Share: share, Runs: 4, Hold: steps,
		Shapes:   []Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 2}, {Threads: 3, Calls: 1}},
		Strategy: func(r *rand.Rand) search.Strategy { return &search.Stall{Rand: r, Steps: steps} },
	}
}

// generalSearches serve every object. The benchmark of schedules to first failure, in
// docs/search.md, is what the shares are tuned by.
func generalSearches() []Search {
	searches := []Search{
		{Name: "exhaustive", Share: 12, Shapes: tiny},
		{Name: "ambush", Share: 18, Shapes: small, Runs: 24, Strategy: ambush},
		{Name: "pct", Share: 12, Shapes: small, Runs: 24, Strategy: pct},
		{Name: "pos", Share: 12, Shapes: small, Runs: 24, Strategy: pos},
		{Name: "walk", Share: 6, Shapes: small, Runs: 24, Strategy: walk},
		{Name: "lurk", Share: 18, Shapes: trios, Runs: 24, Strategy: lurk},
		{Name: "halfway", Share: 3, Shapes: []Shape{{Threads: 3, Calls: 2}, {Threads: 4, Calls: 2}}, Runs: 12, Strategy: halfway},
		{Name: "ambush", Share: 8, Shapes: large, Runs: 6, Strategy: ambush},
		{Name: "pct", Share: 4, Shapes: large, Runs: 6, Strategy: pct},
		{Name: "crowd", Share: 4, Shapes: []Shape{{Threads: 3, Calls: 3}}, Runs: 8, Strategy: crowd},
		{Name: "crowd", Share: 6, Shapes: []Shape{{Threads: 3, Calls: 600, Contended: true}}, Runs: 1, Strategy: crowd},
		loser(2, 16), loser(2, 128), loser(4, 1200),
		stall(3, 1_000), stall(4, 12_000), stall(5, 120_000),
	}
	for i := range searches {
		searches[i].general = true
	}
	return searches
}

// floor is how many runs the search makes however much work each takes, as when the constructor is
// costly. It is about a tenth of what the budget pays for where nothing is.
func (s Search) floor(o Options) int {
	const callsPerShare, stepsPerCall = 2_000, 10
	calls := s.Hold / stepsPerCall * len(s.Shapes)
	for _, shape := range s.Shapes {
		calls += shape.Threads * shape.Calls
	}
	return int(o.effort() * float64(callsPerShare*s.Share*len(s.Shapes)/calls))
}

// Leading makes the strategies of the searches that lead; see [Search.Leads].
func (t *Target) Leading(r *rand.Rand) (strategies []search.Strategy) {
	for _, s := range slices.DeleteFunc(slices.Clone(t.Searches), func(s Search) bool { return !s.Leads }) {
		strategies = append(strategies, s.Strategy(r))
	}
	return strategies
}
