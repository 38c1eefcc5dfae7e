// Package progress judges what an algorithm promises beyond right results: that calls end, and
// in what order. It brings the object into a random state and then hands it to an adversary.
//
// Adversaries see only behaviour, never names or primitives, so a lock made of atomics is a lock.
package progress

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

// promiseBudget is the default effort for one promise, in steps.
const promiseBudget = 5_000_000

// property says how to attack one kind of promise.
type property struct {
	kind report.Kind
	unit string
	// tactics are drawn from at random, to go with a scenario of one of the shapes.
	tactics []tactic
	shapes  []checker.Shape
}

var (
	finite  = []checker.Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 3}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 4}, {Threads: 4, Calls: 2}, {Threads: 2, Calls: 10}}
	endless = []checker.Shape{
		{Threads: 2, Calls: 2, Endless: true}, {Threads: 3, Calls: 2, Endless: true}, {Threads: 4, Calls: 2, Endless: true},
		{Threads: 2, Calls: 4, Endless: true, Contended: true}, {Threads: 3, Calls: 4, Endless: true, Contended: true},
	}

	properties = map[exercise.Property]property{
		exercise.ObstructionFree.Property: {report.KindProgress, "steps", []tactic{solo}, finite},
		exercise.LockFree.Property:        {report.KindProgress, "steps", []tactic{solo, lockStep}, finite},
		exercise.WaitFree.Property:        {report.KindProgress, "steps", []tactic{solo, outrun, outrun}, endless},
		exercise.StarvationFree.Property:  {report.KindStarvation, "rounds", []tactic{starve}, endless},
		exercise.FCFS.Property:            {report.KindOrder, "", []tactic{overtake}, endless},
		exercise.GivesUpInTime.Property:   {report.KindProgress, "steps", []tactic{keepTime}, throngs},
		exercise.TimesOut.Property:        {report.KindProgress, "steps", []tactic{keepTime}, loners},
		exercise.PartnersMeet.Property:    {report.KindProgress, "steps", []tactic{matchMake}, parties},
		exercise.ReadersShare.Property:    {report.KindProgress, "steps", []tactic{gather}, gatherings},
		exercise.NoWriterStarves.Property: {report.KindStarvation, "rounds", []tactic{crowd}, endless},
		exercise.Parallel.Property:        {kind: report.KindProgress, unit: "steps"},
	}
)

// Check judges the progress promises of the job's exercise.
func Check(subject *checker.Subject, task job.Job, progress func(float64)) (report.Check, error) {
	runner := checker.NewRunner(subject)
	defer runner.Close()
	promises := task.Exercise.PromisesOf(exercise.Progress)
	var token *checker.Decoder
	if task.Replay != "" {
		token = checker.NewDecoder(task.Replay)
	}

	var results []report.Promise
	runs, replayed := 0, -1
	if token != nil {
		replayed = token.Below(len(promises))
	}
	for i, promise := range promises {
		if token != nil && i != replayed {
			continue
		}
		t, err := newTrial(runner, task, i, promise)
		if err != nil {
			return report.Check{}, err
		}
		result, err := t.judge(token, func(done float64) { progress((float64(i) + done) / float64(len(promises))) })
		if err != nil {
			return report.Check{}, err
		}
		results, runs = append(results, result), runs+t.runs
	}
	check := report.Promised(exercise.Progress, results)
	check.Schedules = runs
	return check, nil
}

// trial is the judging of one promise.
type trial struct {
	*checker.Runner
	property
	task    job.Job
	index   int // of the promise
	promise exercise.Promise
	binds   []bool // by method

	director   search.Director
	dithering  dithering
	runs, work int
	worst      int // the highest measure of any run
}

func newTrial(runner *checker.Runner, task job.Job, index int, promise exercise.Promise) (*trial, error) {
	p, known := properties[promise.Property]
	if !known {
		return nil, fmt.Errorf("the progress check knows no promise %q", promise.Property)
	}
	methods := runner.Subject.Spec.Methods
	t := &trial{Runner: runner, property: p, task: task, index: index, promise: promise}
	t.binds = slices.Repeat([]bool{len(promise.Methods) == 0}, len(methods))
	for _, name := range promise.Methods {
		m := slices.IndexFunc(methods, func(s history.Signature) bool { return s.Name == name })
		if m < 0 {
			return nil, fmt.Errorf("the promise %q names a method that the family lacks", promise.Name())
		}
		t.binds[m] = true
	}
	return t, nil
}

// judge searches for a breach of the promise, or with a token, repeats one.
func (t *trial) judge(token *checker.Decoder, progress func(float64)) (result report.Promise, err error) {
	var finding *report.Finding
	switch {
	case t.promise.Property == exercise.Parallel.Property:
		finding, err = t.judgeParallel()
	case token != nil:
		finding, err = t.replay(token)
	default:
		finding = t.search(checker.NewMeter(promiseBudget, t.task.Effort, progress))
	}
	result = report.Promise{Name: t.promise.Name(), Status: report.Pass, Finding: finding}
	if t.unit != "" {
		result.Measured, result.Bound, result.Unit = float64(t.worst), t.promise.Bound, t.unit
	}
	if finding != nil {
		result.Status = report.Fail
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

func (t *trial) search(meter *checker.Meter) *report.Finding {
	random := checker.NewRand(t.task.Seed, t.promise.Name())
	var found *attack
	for found == nil && (meter.Allows(t.work) || t.tooFewAttacks()) {
		shape, tactics := t.shapes[random.IntN(len(t.shapes))], t.tactics
		if t.runs < easyAttacks {
			shape.Threads, tactics = min(shape.Threads, 2), tactics[:1]
		}
		found = t.besiege(random, shape, tactics)
	}
	if found == nil {
		return t.dither()
	}
	runs := t.runs
	finding := t.explain(t.shrink(t.withTwoThreads(random, *found)))
	finding.FoundIn, t.runs = runs, runs
	return finding
}

// withTwoThreads looks for an attack like a with only two threads. Shrinking seldom gets there,
// since another number of threads needs another rhythm.
func (t *trial) withTwoThreads(random *rand.Rand, a attack) attack {
	const budget = 300_000
	for limit := t.work + budget; len(a.Threads) > 2 && t.work < limit; {
		shape := t.shapes[random.IntN(len(t.shapes))]
		shape.Threads = 2
		if simpler := t.besiege(random, shape, []tactic{a.tactic}); simpler != nil {
			return *simpler
		}
	}
	return a
}

// besiege makes several attacks on one scenario, and gives the first that breaks the promise.
func (t *trial) besiege(random *rand.Rand, shape checker.Shape, tactics []tactic) *attack {
	scenario := t.Subject.Generate(random, shape)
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
	if t.Subject.Collides && random.IntN(3) > 0 {
		prefix.Strategy = &search.Collide{Rand: random}
	}
	if t.Subject.Randomised && random.IntN(2) == 0 { // a search from a tall head outlasts most prefixes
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
