package progress

import (
	"cmp"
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

// property says how to attack one kind of promise.
type property struct {
	kind failure.Kind // "" means progress
	// tactics are drawn from at random, to go with a scenario of one of the shapes.
	tactics   []tactic
	shapes    []checker.Shape
	anyNumber bool // of threads must be served within the bound

	// What the promise was built with.
	agrees    bool
	acquiring []history.Method
	readLock  history.Method
	pairs     []checker.Scenario
}

var (
	finite  = []checker.Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 3}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 4}, {Threads: 4, Calls: 2}, {Threads: 2, Calls: 10}}
	endless = []checker.Shape{
		{Threads: 2, Calls: 2, Endless: true}, {Threads: 3, Calls: 2, Endless: true}, {Threads: 4, Calls: 2, Endless: true},
		{Threads: 2, Calls: 4, Endless: true, Contended: true}, {Threads: 3, Calls: 4, Endless: true, Contended: true},
	}
)

func (p property) promise(name string, bound float64, unit string) checker.Promise {
	p.kind = cmp.Or(p.kind, failure.Progress)
	return checker.Promise{Name: name, Bound: bound, Unit: unit, Judge: p.judge}
}

// trial is the judging of one promise.
type trial struct {
	runner *checker.Runner
	property
	options checker.Options
	index   int // of the promise
	promise checker.Promise
	binds   []bool // by method

	director   search.Director
	undecided  undecided
	runs, work int
	worst      int // the highest measure of any run
}

// judge searches for a breach of the promise, or with a token, repeats one.
func (p property) judge(given checker.Trial) (result checker.Result, err error) {
	t := &trial{runner: checker.NewRunner(given.Target), property: p, options: given.Options, index: given.Index, promise: given.Promise}
	defer t.runner.Close()
	for m := range t.runner.Target.Spec.Methods {
		t.binds = append(t.binds, given.Binds(history.Method(m)))
	}
	switch token := checker.NewDecoder(t.options.Replay); {
	case t.options.Replay != "" && token.Int() != t.index:
		return result, checker.ErrOtherPromise
	case p.tactics == nil:
		result.Failure, err = t.judgeParallel()
	case t.options.Replay != "":
		result.Failure, err = t.replay(token)
	default:
		result.Failure = t.search(checker.NewMeter(promiseBudget, t.options))
	}
	if result.Runs = t.runs; t.promise.Unit != "" {
		result.Measured, result.Bound = float64(t.worst), t.promise.Bound
	}
	return result, err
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
	random := checker.NewRand(t.options.Seed, t.promise.String())
	var found *attack
	for found == nil && (meter.Allows(t.work) || t.tooFewAttacks()) {
		shape, tactics := t.shapes[random.IntN(len(t.shapes))], t.tactics
		if t.runs < easyAttacks {
			shape.Threads, tactics = min(shape.Threads, 2), tactics[:1]
		}
		scenario := t.runner.Target.Generate(random, shape)
		if !shape.Patient { // where any long patience is taken for an endless one
			scenario = t.runner.Target.WithPatiences(random, scenario, t.options.Hints)
		}
		found = t.besiege(random, scenario, tactics)
	}
	if found == nil {
		found = t.goFurther(random)
	}
	if found == nil {
		return t.keepUndecided()
	}
	runs := t.runs
	finding := t.explain(checker.OrElse(*found, func() attack { return t.shrink(t.withTwoThreads(random, *found)) }))
	finding.FoundIn, t.runs = runs, runs
	return finding
}

// goFurther attacks scenarios around the hints and, if the promise is about any number of threads, at
// the object's limit.
func (t *trial) goFurther(random *rand.Rand) (found *attack) {
	const hinted, crowds = 200, 2
	for i, limit := 0, t.work+promiseBudget/12; i < hinted && t.work < limit && found == nil; i++ {
		scenario := t.runner.Target.Generate(random, t.shapes[random.IntN(len(t.shapes))])
		if scenario, ok := t.runner.Target.Hinted(random, scenario, t.options.Hints.Numbers); ok {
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
	return t.runner.Target.Generate(random, checker.Shape{Threads: t.runner.Target.Limits.Threads, Calls: 1})
}

// withTwoThreads looks for an attack like a with only two threads. Shrinking seldom gets there,
// since another number of threads needs another rhythm.
func (t *trial) withTwoThreads(random *rand.Rand, a attack) attack {
	const budget = 300_000
	for limit := t.work + budget; len(a.Threads) > 2 && t.work < limit; {
		shape := t.shapes[random.IntN(len(t.shapes))]
		shape.Threads = 2
		if simpler := t.besiege(random, t.runner.Target.Generate(random, shape), []tactic{a.tactic}); simpler != nil {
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
		if !idle && t.run(&a, t.randomPrefix(random), t.promise.Bound, nil).broken() {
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
	if leading := t.runner.Target.Leading(random); len(leading) > 0 && random.IntN(3) > 0 {
		prefix.Strategy = leading[prefix.Steps%len(leading)]
	}
	if t.runner.Target.Randomised && random.IntN(2) == 0 { // a search from a tall head outlasts most prefixes
		prefix.Steps, prefix.OnlyWrites = 1+random.IntN(4<<random.IntN(3)), true
		if random.IntN(2) == 0 {
			prefix.Strategy = &search.Replay{Turns: []search.Turn{{Thread: firstRival, Until: sched.Position{Call: math.MaxInt}}}}
		}
	}
	prefix.Begin()
	return prefix
}

// bound reports whether th is in a call that the promise is about.
func (t *trial) bound(th *sched.Thread) bool { return th.Call().Open && t.binds[th.Call().Method] }
