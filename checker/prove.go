package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// This file covers small scenarios completely. It has a budget and a generator of its own, and comes after
// sampling or where that might stop, so it never changes which schedules are sampled before.

const (
	// Budgets at the default effort, in steps: for all proofs, for one, and for a quick try at one.
	proofsBudget, proofBudget, leastProofBudget = 2_000_000, 250_000, 16_000
	// pairsBudget is for all the scenarios of two threads with two calls, for each unit of effort beyond the default.
	pairsBudget = 40_000_000
	// Until so many are proved, the cheapest scenarios come first, and the budget is doubled.
	enoughProved = 50
	// A shape is given up after so many scenarios in a row that have too many schedules, or that are not proved.
	mostTooLarge, mostUnproved, mostQuickMisses = 3, 100, 14
	// mostTried bounds the memory of a search at any effort.
	mostTried = 100_000
)

var provable = [...]Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 2}, {Threads: 2, Calls: 2, Even: true}, {Threads: 3, Calls: 1}}

// prover is the state of the complete search.
type prover struct {
	*explorer
	generate Generator
	r        *rand.Rand
	effort   float64
	tried    map[string]bool // scenarios, and their outlines
	proved   map[string]bool

	quick, thorough [len(provable)]tally
	turn            int
	intricate       bool // a scenario of the smallest shape has not been proved at a quick try
	narrow, done    bool
}

// tally is how the scenarios of one shape have fared.
type tally struct {
	dry                bool // draws give nothing new
	tooLarge, unproved int  // in a row
	proofs, work       int
}

// quickBudget is for one proof while few are done. It passes over the dear scenarios of a shape, unless all are dear.
func (t *tally) quickBudget() int {
	const missesPerDoubling = 3
	return min(max(leastProofBudget, 2*t.work/max(t.proofs, 1))<<(t.tooLarge/missesPerDoubling), proofBudget)
}

func newProver(e *explorer, generate Generator, o Options) *prover {
	return &prover{
		explorer: e, generate: generate, r: NewRand(o.Seed, "proving"), effort: o.effort(), tried: map[string]bool{}, proved: map[string]bool{},
		narrow: o.Narrow,
	}
}

// Prove searches every schedule of the scenario in o.Replay, and no other. A result with neither a failure nor
// a proof names the obstacle. Since a token shows a failure, a proof would be a fault of the checker's or the object's.
func Prove(target *Target, o Options) (Result, error) {
	plan, err := decodePlan(target, o.Replay)
	if err != nil {
		return Result{}, err
	}
	e := explorer{judge: newJudge(target).timedBy(o.Hints)}
	defer e.runner.Close()
	newProver(&e, nil, o).attempt(plan.Scenario, proofsBudget)
	result := Result{Runs: e.runs, Coverage: &e.coverage}
	if e.failing != nil {
		result.Failure = e.explain(*e.failing, e.kind)
	}
	return result, e.err()
}

// findsSimple reports whether two calls can meet in only a few ways. Where they can in many, rare schedules
// may go on showing bugs long after all blocks have run.
func (p *prover) findsSimple() bool {
	p.finish()
	return p.coverage.Proved > 0 && !p.intricate
}

// mayRun is false where the short runs of proofs would turn a limit into a pass, and in a benchmark.
func (p *prover) mayRun() bool { return !p.narrow && (p.cutOff == nil || p.runs >= minRuns) }

// finish proves as many drawn scenarios as the budget allows, unless it has done so already.
func (p *prover) finish() {
	start := p.work
	if p.done || !p.mayRun() {
		return
	}
	for p.searching() && p.allows(p.work-start) {
		s, from, quick := p.next()
		if from == nil {
			break
		}
		p.visit(s, from, quick)
	}
	p.done, p.work = true, start
}

// finishWithPairs goes on to the scenarios that [Target.pairs] lists.
func (p *prover) finishWithPairs() {
	if p.finish(); p.mayRun() {
		p.topUp()
		p.coverPairs()
	}
}

// topUp turns to the listed scenarios where the drawn ones have been too dear to prove enough.
func (p *prover) topUp() {
	until := p.work + int(proofsBudget*min(p.effort, 1))
	wanting := func() bool { return p.searching() && p.coverage.Proved < enoughProved && p.work < until }
	if p.coverage.Proved == 0 || !wanting() {
		return
	}
	for s := range p.runner.Target.pairs() {
		if p.attempt(s, leastProofBudget); !wanting() {
			return
		}
	}
}

// coverPairs gives up at the first scenario that it cannot prove, since only all of them together make a claim.
func (p *prover) coverPairs() {
	until, count := p.work+int(pairsBudget*(p.effort-1)), 0
	if p.work >= until || !p.searching() {
		return
	}
	for s := range p.runner.Target.pairs() {
		if p.attempt(s, until-p.work) != "" {
			return
		}
		count++
	}
	p.coverage.ProvedPairs = count
}

func (p *prover) allows(work int) bool {
	spent, wanting := float64(work)/p.effort, float64(p.coverage.Proved) < enoughProved*max(p.effort, 1)
	return len(p.tried) < mostTried && (spent < proofsBudget || wanting && spent < 2*proofsBudget)
}

// visit tries to prove a scenario that was drawn, and keeps the tally of its shape.
func (p *prover) visit(s Scenario, from *tally, quick bool) {
	if p.proved[p.whole(s)] {
		return
	}
	before, budget := p.work, int(proofBudget*max(p.effort, 1))
	if quick {
		budget = from.quickBudget()
	}
	obstacle := p.attempt(s, budget)
	if obstacle == "" {
		*from = tally{proofs: from.proofs + 1, work: from.work + p.work - before}
		return
	}
	p.intricate = p.intricate || from == &p.quick[0]
	if from.unproved++; obstacle == search.TooMany {
		from.tooLarge++
	}
}

// attempt proves a scenario, unless that is done, and counts it.
func (p *prover) attempt(s Scenario, budget int) (obstacle string) {
	key := p.whole(s)
	if p.proved[key] {
		return ""
	}
	p.coverage.Scenarios++
	if obstacle = p.prove(&Plan{Scenario: s, Dice: p.r.Uint32(), Hold: defaultHold}, budget); obstacle == "" {
		p.tried[key], p.proved[key] = true, true
		p.coverage.Proved++
	} else if p.searching() {
		if p.coverage.Unproved == nil {
			p.coverage.Unproved = map[string]int{}
		}
		p.coverage.Unproved[obstacle]++
	}
	return obstacle
}

// next draws a scenario that has not been tried, and gives a nil tally if it finds none. While few are proved,
// the first shape that has any new scenario gets a quick try. Then the shapes take turns, with new outlines.
func (p *prover) next() (s Scenario, from *tally, quick bool) {
	for i, shape := range provable {
		if from = &p.quick[i]; p.coverage.Proved < enoughProved && !from.dry && from.unproved < mostQuickMisses {
			if s, from.dry = p.draw(shape, p.whole); !from.dry {
				return s, from, true
			}
		}
	}
	for range provable {
		p.turn = (p.turn + 1) % len(provable)
		if from = &p.thorough[p.turn]; !from.dry && from.tooLarge < mostTooLarge && from.unproved < mostUnproved {
			if s, from.dry = p.draw(provable[p.turn], p.outline); !from.dry {
				return s, from, false
			}
		}
	}
	return s, nil, false
}

// draw looks for a scenario with a new key.
func (p *prover) draw(shape Shape, key func(Scenario) string) (s Scenario, dry bool) {
	const draws, workPerDraw = 300, 30
	for range int(draws*p.effort) + 1 {
		s = p.generate(p.r, shape)
		p.work += workPerDraw
		if k := key(s); !p.tried[k] {
			p.tried[k] = true
			return s, false
		}
	}
	return s, true
}

func (p *prover) whole(s Scenario) string {
	key := Encoder("w")
	key.Scenario(p.runner.Target, s)
	return string(key)
}

// outline is the calls of the threads, with no more of their arguments than which are the same.
func (p *prover) outline(s Scenario) string {
	threads := Scenario{Threads: s.Threads}.Clone()
	var numbers []int
	p.runner.Target.eachNumber(&threads, func(d *domain, n int) int {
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
	key.Scenario(p.runner.Target, threads)
	return string(key)
}

// prove covers every schedule of the plan's scenario, or says what stands in the way. It also ends at a failure.
func (p *prover) prove(plan *Plan, budget int) (obstacle string) {
	var complete search.Complete
	for until := p.work + budget; complete.Begin(&p.runner.Run); {
		if p.work > until {
			return search.TooMany
		}
		options := complete.Options()
		options.Dice, options.DrawsHost, options.Waits = plan.Dice, true, p.waits
		outcome := p.runner.Play(&plan.Scenario, options)
		p.work += p.runner.Work() + sched.TakeLibraryWork() + runOverhead
		if !complete.End() && outcome != sched.Faulted {
			continue
		}
		if undecided := p.undecided; p.assess(&plan.Scenario, outcome, false) == (verdict{}) && p.undecided == undecided {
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
