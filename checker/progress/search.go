package progress

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// promiseBudget is the default effort for one promise, in steps.
const promiseBudget = 5_000_000

var (
	finite  = []checker.Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 3}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 4}, {Threads: 4, Calls: 2}, {Threads: 2, Calls: 10}}
	endless = []checker.Shape{
		{Threads: 2, Calls: 2, Endless: true}, {Threads: 3, Calls: 2, Endless: true}, {Threads: 4, Calls: 2, Endless: true},
		{Threads: 2, Calls: 4, Endless: true, Contended: true}, {Threads: 3, Calls: 4, Endless: true, Contended: true},
	}
)

// byTactics is the find of a promise that has tactics.
func (t *trial) byTactics(token *checker.Decoder) (*failure.Failure, error) {
	if token != nil {
		return t.replay(token)
	}
	return t.search(checker.NewMeter(promiseBudget, t.Options)), nil
}

const (
	attacksPerScenario = 8
	// The first attacks use two threads and the simplest tactic, whose findings are easiest to read.
	easyAttacks = 200
	minAttacks  = 2 * easyAttacks
)

// tooFewAttacks keeps a costly solution from being hardly tested at all. One whose every attack
// takes millions of steps must make do with fewer, or it would run out of time.
func (t *trial) tooFewAttacks() bool {
	const fewest, mostWork = easyAttacks + 3*attacksPerScenario, 8 * promiseBudget
	return t.runs < fewest || t.runs < minAttacks && t.work < mostWork
}

func (t *trial) search(meter *checker.Meter) *failure.Failure {
	random := checker.NewRand(t.Options.Seed, t.Promise.String())
	var found *attack
	for found == nil && (meter.Allows(t.work) || t.tooFewAttacks()) {
		shape, tactics := t.shapes[random.IntN(len(t.shapes))], t.tactics
		if t.runs < easyAttacks {
			shape.Threads, tactics = min(shape.Threads, 2), tactics[:1]
		}
		scenario := t.Target.Generate(random, shape)
		if !shape.Patient { // where any long patience is taken for an endless one
			scenario = t.Target.WithPatiences(random, scenario, t.Options.Hints)
		}
		found = t.besiege(random, scenario, tactics)
	}
	if found == nil {
		found = t.goFurther(random)
	}
	if found == nil {
		return t.keepUndecided()
	}
	return t.foundNow(func() *failure.Failure {
		return t.explain(checker.OrElse(*found, func() attack { return t.shrink(t.withTwoThreads(random, *found)) }))
	})
}

// goFurther attacks scenarios around the hints and, if the promise is about any number of threads, at
// the object's limit.
func (t *trial) goFurther(random *rand.Rand) (found *attack) {
	const hinted, crowds = 200, 2
	for i, limit := 0, t.work+promiseBudget/12; i < hinted && t.work < limit && found == nil; i++ {
		scenario := t.Target.Generate(random, t.shapes[random.IntN(len(t.shapes))])
		if scenario, ok := t.Target.Hinted(random, scenario, t.Options.Hints.Numbers); ok {
			found = t.besiege(random, scenario, t.tactics)
		}
	}
	for i := 0; i < crowds && t.anyNumber && found == nil; i++ {
		found = t.besiege(random, t.crowd(random), t.tactics)
	}
	if t.anyNumber && found == nil {
		found = t.queueBehindWriter(random)
	}
	return found
}

func (t *trial) crowd(random *rand.Rand) checker.Scenario {
	return t.Target.Generate(random, checker.Shape{Threads: t.Target.Limits.Threads, Calls: 1})
}

// withTwoThreads looks for an attack like a with only two threads. Shrinking seldom gets there,
// since another number of threads needs another rhythm.
func (t *trial) withTwoThreads(random *rand.Rand, a attack) attack {
	const budget = 300_000
	for limit := t.work + budget; len(a.Threads) > 2 && t.work < limit; {
		shape := t.shapes[random.IntN(len(t.shapes))]
		shape.Threads = 2
		if simpler := t.besiege(random, t.Target.Generate(random, shape), []tactic{a.tactic}); simpler != nil {
			return *simpler
		}
	}
	return a
}

// besiege makes several attacks on one scenario, and gives the first that breaks the promise.
func (t *trial) besiege(random *rand.Rand, scenario checker.Scenario, tactics []tactic) *attack {
	scenario.After = nil
	for i := range attacksPerScenario {
		a := attack{Plan: checker.Plan{Scenario: scenario, Dice: random.Uint32()}, manner: randomManner(random, tactics)}
		// A victim that runs alone shows nothing unless the promise is about one of its calls. One
		// attack is made in any case, so that the search ends.
		idle := i+1 < attacksPerScenario && a.tactic == solo &&
			!slices.ContainsFunc(scenario.Threads[0], func(op history.Op) bool { return t.binds[op.Method] })
		if !idle && t.run(&a, t.randomPrefix(random), t.Promise.Bound, nil).broken() {
			return new(t.recorded(a))
		}
		// The first script is the victim's, and the next ones are the first to run beside it.
		random.Shuffle(len(scenario.Threads), func(i, j int) {
			scenario.Threads[i], scenario.Threads[j] = scenario.Threads[j], scenario.Threads[i]
		})
	}
	return nil
}

// firstRival runs the second script. If it goes first, the victim has all its calls still to make.
const firstRival sched.ThreadID = 2

// randomPrefix leads to a random reachable state, more often an early one.
func (t *trial) randomPrefix(random *rand.Rand) search.Strategy {
	prefix := &search.Prefix{Strategy: &search.Walk{Rand: random}, Steps: random.IntN(4 << random.IntN(6))}
	if random.IntN(2) == 0 {
		prefix.Strategy = &search.Ambush{Rand: random}
	}
	if leading := t.Target.Leading(random); len(leading) > 0 && random.IntN(3) > 0 {
		prefix.Strategy = leading[prefix.Steps%len(leading)]
	}
	if t.Target.Randomised && random.IntN(2) == 0 { // a search from a tall head outlasts most prefixes
		prefix.Steps, prefix.OnlyWrites = 1+random.IntN(4<<random.IntN(3)), true
		if random.IntN(2) == 0 {
			prefix.Strategy = &search.Replay{Turns: []search.Turn{{Thread: firstRival, Until: sched.Position{Call: math.MaxInt}}}}
		}
	}
	prefix.Begin()
	return prefix
}
