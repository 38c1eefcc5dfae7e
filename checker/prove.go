package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// This file covers small scenarios completely. Where it cannot, it bounds the preemptions instead.

const (
	// Budgets at the default effort, in steps: for all proofs, for one, and for all bounded searches.
	proofsBudget, proofBudget, boundedBudget = 2_000_000, 250_000, 1_000_000
	// Until so many are proved, the cheapest scenarios come first, and the budget is doubled.
	enoughProved = 50
	// The bounded search goes up to maxBound preemptions.
	maxBound = 2
	// A shape is given up after so many scenarios in a row that have too many schedules, or that are not proved.
	mostTooLarge, mostUnproved, mostQuickMisses = 3, 100, 14
	// mostTried bounds the memory of a search at any effort.
	mostTried = 100_000
)

// prover is the state of the complete search.
type prover struct {
	*explorer
	effort float64
	tried  map[string]bool // scenarios, and their outlines
	proved map[string]bool
	// quick and thorough have a tally for each shape.
	quick, thorough []tally
	turn            int
	spent           int // on proofs
	bounded         int // and on bounded searches
	retired         bool
}

// tally is how the scenarios of one shape have fared.
type tally struct {
	dry                bool // draws give nothing new
	tooLarge, unproved int  // in a row
	proofs, work       int
}

// quickBudget is for one proof while few are done. It passes over the dear scenarios of a shape, unless all are dear.
func (t *tally) quickBudget() int {
	const least, missesPerDoubling = 16_000, 3
	return min(max(least, 2*t.work/max(t.proofs, 1))<<(t.tooLarge/missesPerDoubling), proofBudget)
}

func newProver(e *explorer, o Options) *prover {
	e.coverage.Exhausted = make([]int, maxBound+1)
	return &prover{explorer: e, effort: o.effort(), tried: map[string]bool{}, proved: map[string]bool{}}
}

func (p *prover) wanting() bool { return float64(p.coverage.Proved) < enoughProved*p.effort }

func (p *prover) mayProve() bool {
	spent := float64(p.spent) / p.effort
	return spent < proofsBudget || spent < 2*proofsBudget && p.wanting()
}

func (p *prover) mayBound() bool { return float64(p.bounded) < boundedBudget*p.effort }

// due reports whether it has more to do. That does not depend on how long sampling goes on.
func (p *prover) due() bool { return !p.retired && p.mayProve() && len(p.tried) < mostTried }

// visit covers one more of the search's scenarios.
func (p *prover) visit(c Search, random *rand.Rand) (plan Plan, ok bool) {
	before := p.work
	s, from, quick := p.next(c, random)
	if p.retired = from == nil; p.retired {
		return plan, false
	}
	plan = Plan{Scenario: s, Dice: random.Uint32(), Hold: defaultHold}
	key := p.whole(s)
	if p.proved[key] {
		return plan, false
	}
	p.coverage.Scenarios++
	budget := int(proofBudget * max(p.effort, 1))
	if quick {
		budget = from.quickBudget()
	}
	obstacle := p.prove(&plan, budget)
	cost := p.work - before
	p.spent, before = p.spent+cost, p.work
	switch {
	case !p.searching():
	case obstacle == "":
		p.tried[key], p.proved[key] = true, true
		p.coverage.Proved++
		for bound := range p.coverage.Exhausted {
			p.coverage.Exhausted[bound]++
		}
		*from = tally{proofs: from.proofs + 1, work: from.work + cost}
	default:
		if p.coverage.Unproved == nil {
			p.coverage.Unproved = map[string]int{}
		}
		p.coverage.Unproved[obstacle]++
		if from.unproved++; obstacle == search.TooMany {
			from.tooLarge++
		}
		if p.mayBound() && (!quick || obstacle != search.TooMany) {
			p.exhaust(&plan)
		}
		p.bounded += p.work - before
	}
	return plan, true
}

// next draws a scenario that has not been tried, and gives a nil tally if it finds none. While few are proved,
// the first shape that has any new scenario gets a quick try. Then the shapes take turns, with new outlines.
func (p *prover) next(c Search, random *rand.Rand) (s Scenario, from *tally, quick bool) {
	if p.quick == nil {
		p.quick, p.thorough = make([]tally, len(c.Shapes)), make([]tally, len(c.Shapes))
	}
	for i, shape := range c.Shapes {
		if from = &p.quick[i]; p.coverage.Proved < enoughProved && !from.dry && from.unproved < mostQuickMisses {
			if s, from.dry = p.draw(c, shape, random, p.whole); !from.dry {
				return s, from, true
			}
		}
	}
	for range c.Shapes {
		p.turn = (p.turn + 1) % len(c.Shapes)
		if from = &p.thorough[p.turn]; !from.dry && from.tooLarge < mostTooLarge && from.unproved < mostUnproved {
			if s, from.dry = p.draw(c, c.Shapes[p.turn], random, p.outline); !from.dry {
				return s, from, false
			}
		}
	}
	return s, nil, false
}

// draw looks for a scenario with a new key.
func (p *prover) draw(c Search, shape Shape, random *rand.Rand, key func(Scenario) string) (s Scenario, dry bool) {
	const draws, workPerDraw = 300, 30
	for range int(draws*p.effort) + 1 {
		s = p.generate(c, shape, random)
		if p.work += workPerDraw; !p.tried[key(s)] {
			p.tried[key(s)] = true
			return s, false
		}
	}
	return s, true
}

func (p *prover) whole(s Scenario) string {
	key := Encoder("w")
	key.Scenario(p.Target, s)
	return string(key)
}

// outline is the calls of the threads, with no more of their arguments than which are the same.
func (p *prover) outline(s Scenario) string {
	threads := Scenario{Threads: s.Threads}.Clone()
	var numbers []int
	p.Target.eachNumber(&threads, func(d *domain, n int) int {
		if d.shrink != renumber {
			return n
		}
		if !slices.Contains(numbers, n) {
			numbers = append(numbers, n)
		}
		return slices.Index(numbers, n)
	})
	for _, ops := range threads.Threads {
		for i := range ops {
			ops[i].Thread = 0
		}
	}
	key := Encoder("o")
	key.Scenario(p.Target, threads)
	return string(key)
}

// prove covers every schedule of the plan's scenario, or says what stands in the way. It also ends at a failure.
func (p *prover) prove(plan *Plan, budget int) (obstacle string) {
	var complete search.Complete
	for until := p.work + budget; complete.Begin(&p.Run); {
		if p.work > until {
			return search.TooMany
		}
		options := complete.Options()
		options.Dice, options.Host, options.Waits = plan.Dice, sched.HostOf(plan.Dice), p.waits
		outcome := p.Play(&plan.Scenario, options)
		p.work += p.Work() + sched.TakeLibraryWork() + runOverhead
		if !complete.End() && outcome != sched.Faulted {
			continue
		}
		if undecided := p.undecided; p.unjudged || p.assess(&plan.Scenario, outcome, false) == (verdict{}) && p.undecided == undecided {
			p.runs++
			continue
		}
		p.confirm(*plan, &complete)
		return "a run that could not be judged"
	}
	return complete.Obstacle()
}

// confirm repeats a run that seems wrong, since only one that a token can repeat is held against the code.
// The outcomes of its draws take the right dice.
func (p *prover) confirm(plan Plan, complete *search.Complete) {
	for until := p.work + proofBudget; p.run(&plan, &search.Replay{Turns: complete.Turns()}) && complete.Chose() && p.work < until; {
		plan.Dice++
	}
}

// exhaust tries the schedules with few preemptions.
func (p *prover) exhaust(plan *Plan) {
	until := p.work + proofBudget
	for bound := range maxBound + 1 {
		for strategy := (&search.Exhaustive{Bound: bound}); strategy.Begin(); {
			if p.work > until || !p.run(plan, strategy) {
				return
			}
		}
		p.coverage.Exhausted[bound]++
	}
}
