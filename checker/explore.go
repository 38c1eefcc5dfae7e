package checker

import (
	"cmp"
	"math/rand/v2"

	"lockstep/checker/failure"
	"lockstep/checker/search"
)

const (
	// schedulesBudget is the default effort of [Schedules], in steps.
	schedulesBudget = 32_000_000
	// A pass needs minRuns runs that finish. After maxCutOff that do not, no search insists on its floor.
	minRuns, maxCutOff = 300, 64
	// The exhaustive search goes up to maxBound preemptions, but spends at most
	// exhaustiveBudget steps on one scenario.
	maxBound         = 2
	exhaustiveBudget = 250_000
	fewExhausted     = 50 // runs that a scenario counts as, towards the floor, even if it has fewer
	// Sampling of simple code ends early once it has had leastSampling steps, and has gone on for staleness
	// times as long as it took to find the last thing that was new.
	leastSampling, staleness = 12_000_000, 3
	// An undecided history rules out a pass, but the search goes on a little for a clear failure.
	maxUndecided = 4
)

// explorer is the state of one search for a failing run.
type explorer struct {
	*judge
	hints    []int
	runs     int
	coverage Coverage
	seen     map[string]bool // scenarios that were searched exhaustively

	failing *Plan
	kind    failure.Kind
	cutOff  *Plan // the first run that was set aside
}

// Schedules runs many small scenarios under many schedules, and judges every history.
func Schedules(target *Target, o Options) (Result, error) {
	if o.Replay != "" {
		return replay(target, o)
	}
	e := explorer{judge: newJudge(target).timedBy(o.Hints), hints: o.Hints.Numbers, seen: map[string]bool{}}
	defer e.runner.Close()
	e.unjudged = o.Unjudged
	e.coverage.Exhausted = make([]int, maxBound+1)

	mix, shares := target.Searches, 0
	for _, s := range mix {
		shares += s.Share
	}
	random, spent, made := NewRand(o.Seed, "schedules"), make([]int, len(mix)), make([]int, len(mix))
	meter := NewMeter(schedulesBudget*target.effort, o)
	follower, prover := newFollower(&e, o.Seed), newProver(&e, target.Generate, o)
	for e.searching() {
		// The search that is furthest behind its share goes next, so easy bugs are found early. Once
		// the budget is spent, those go on that have not made their floor of runs. Where simple code shows
		// nothing new, the general searches stop, and an object's own still get their shares.
		stale := follower.stale(o) && prover.findsSimple()
		next, funded := -1, meter.Allows(e.work)
		for i, s := range mix {
			wanted := funded && (!stale || !s.general && float64(spent[i]*shares) < meter.budget*float64(s.Share))
			due := wanted || e.runs < minRuns && e.cutOff == nil || made[i] < s.floor(o) && e.coverage.CutOff < maxCutOff
			if due && (next < 0 || spent[i]*mix[next].Share < spent[next]*mix[i].Share) {
				next = i
			}
		}
		if next < 0 || !e.searching() {
			break
		}
		work, runs := e.work, e.runs
		plan := e.visit(mix[next], random)
		follower.notice(lead{plan: plan, search: mix[next]}, e.work-work)
		spent[next], made[next] = spent[next]+e.work-work, made[next]+max(e.runs-runs, cmp.Or(mix[next].Runs, fewExhausted))
		follower.follow()
	}
	e.hints = follower.learnt(e.hints)
	prover.finishWithPairs()
	if e.searching() && e.runs >= minRuns && !o.Narrow {
		e.widen(o)
	}
	return e.result()
}

// inTurns runs the scenarios that have no threads.
func inTurns(target *Target, o Options) (Result, error) {
	e := explorer{judge: newJudge(target).timedBy(o.Hints), hints: o.Hints.Numbers}
	defer e.runner.Close()
	random := NewRand(o.Seed, "sequential")
	own := target.Sequential(random)
	for _, scenario := range own {
		scenario = target.WithPatiences(random, scenario, o.Hints)
		if plan := (Plan{Scenario: scenario, Dice: random.Uint32(), Hold: defaultHold}); e.searching() && e.cutOff == nil {
			e.coverage.Scenarios++
			if e.runner.Budget = 0; len(scenario.Before) > 2*longScript {
				e.runner.Budget = longRunBudget
			}
			e.run(&plan, &search.Replay{})
			e.measure()
		}
	}
	if e.searching() && e.cutOff == nil {
		e.stretch(own, o)
	}
	if e.cutOff != nil {
		e.runs = 0 // there is no other schedule under which this scenario could finish
	}
	return e.result()
}

func (e *explorer) searching() bool { return e.failing == nil && e.undecided < maxUndecided }

// visit makes one scenario and runs it the search's way.
func (e *explorer) visit(c Search, random *rand.Rand) Plan {
	shape, generate := pick(random, c.Shapes...), c.Generate
	if generate == nil {
		generate = e.runner.Target.Generate
	}
	holds := 1 + (c.Hold+defaultHold-1)/defaultHold
	plan := Plan{Scenario: e.runner.Target.WithPatiences(random, generate(random, shape), e.durations), Dice: random.Uint32(), Hold: holds * defaultHold}
	if c.Strategy == nil {
		e.exhaust(&plan)
		return plan
	}
	e.coverage.Scenarios++
	e.repeat(plan, c, c.Runs, random)
	return plan
}

// repeat runs a plan so many times, the search's way.
func (e *explorer) repeat(plan Plan, c Search, runs int, random *rand.Rand) {
	strategy := &search.Lenient{Strategy: c.Strategy(random), Rand: random}
	for range runs {
		plan.Dice = random.Uint32()
		if strategy.Begin(); !e.run(&plan, strategy) {
			return
		}
	}
}

func (e *explorer) exhaust(plan *Plan) {
	var key Encoder
	key.Scenario(e.runner.Target, plan.Scenario)
	if e.seen[string(key)] {
		e.work += exhaustiveBudget / 20 // so that a family with few scenarios soon moves on
		return
	}
	e.coverage.Scenarios++
	until, chance := e.work+exhaustiveBudget, false
	defer func() { e.seen[string(key)] = !chance }()
	for bound := range maxBound + 1 {
		for strategy := (&search.Exhaustive{Bound: bound}); strategy.Begin(); {
			if e.work > until || !e.run(plan, strategy) {
				return
			}
			chance = chance || e.runner.Drew()
		}
		e.coverage.Exhausted[bound]++
	}
}

// run makes and judges one run, and reports whether more runs of the plan are worth making.
func (e *explorer) run(plan *Plan, strategy search.Strategy) bool {
	v := e.settle(plan, strategy)
	if v.cutOff {
		if e.coverage.CutOff++; e.cutOff == nil {
			e.cutOff = new(e.recorded(plan))
		}
		return false
	}
	e.runs++
	if v.kind != "" {
		e.failing, e.kind = new(e.recorded(plan)), v.kind
	}
	return e.searching()
}

func (e *explorer) result() (result Result, err error) {
	result = Result{Runs: e.runs, Coverage: &e.coverage}
	switch {
	case e.failing != nil:
		if result.Failure, err = e.shrinkAndExplain(*e.failing, e.kind); err == nil {
			result.Failure.FoundIn = e.runs
		}
		return result, err
	case e.cutOff != nil && e.runs < minRuns:
		result.Failure = e.explain(*e.cutOff, failure.Limit)
	}
	return result, e.err()
}

func decodePlan(target *Target, token string) (Plan, error) {
	decoder := NewDecoder(token)
	plan := decoder.Plan(target)
	if err := decoder.Err(); err != nil || plan.Endless {
		return Plan{}, cmp.Or(err, failure.ErrBadToken)
	}
	return plan, nil
}

func replay(target *Target, o Options) (Result, error) {
	plan, err := decodePlan(target, o.Replay)
	if err != nil {
		return Result{}, err
	}
	j := newJudge(target).timedBy(o.Hints)
	defer j.runner.Close()
	result := Result{Runs: 1}
	if v := j.settle(&plan, j.replaying(&plan)); v.kind != "" || v.cutOff {
		result.Failure = j.explain(plan, cmp.Or(v.kind, failure.Limit))
	}
	return result, j.err()
}
