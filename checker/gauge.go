package checker

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// Gauge describes a promise that some count stays within a bound. A family says only what to count, and
// in which runs. Searching, shrinking, the trace and the replay token come with [Gauge.Promise].
type Gauge struct {
	Name  string // of the promise
	Unit  string
	Bound float64
	Title string // of a finding
	// Message is that of a finding. It has a %d for the count, and follows "In thread 1's Lock(1) at lock.go:12: ".
	Message string

	Alone    bool     // it is read in the object's sequential scenarios
	Searches []Search // and in these, each of which has Share scenarios, and a Strategy
	// Whole says that the bound holds only under those schedules, such as fair ones. A run that breaks it is
	// then kept to its end, and not shrunk, so that right code passes its replay.
	Whole bool
	// Attach wraps the object of one run. That calls report with each new count, from within a call. The
	// finding is at the line that is running then.
	Attach func(object Instance, report func(count int)) Instance
}

// Promise gives the promise, whose failures are of the kind [failure.Cost].
func (g Gauge) Promise() Promise {
	return Promise{Name: g.Name, Unit: g.Unit, Bound: g.Bound, Judge: g.judge}
}

// gauging is the judging of one such promise.
type gauging struct {
	Gauge
	*Runner
	trial             Trial
	director          search.Director
	runs, work, worst int
	goesOn            bool // a run is not stopped at the bound
}

func (g Gauge) judge(trial Trial) (Result, error) {
	j := &gauging{Gauge: g, trial: trial}
	j.Runner = NewRunner(trial.Target.With(func(size int) Instance { return g.Attach(trial.Target.New(size), j.report) }))
	defer j.Close()

	var plan *Plan
	if trial.Options.Replay == "" {
		j.goesOn = g.Whole
		plan = j.search(NewRand(trial.Options.Seed, trial.Promise.String()))
		j.goesOn = false
	} else {
		token := NewDecoder(trial.Options.Replay)
		if token.Int() != gaugeToken || token.Int() != trial.Index {
			return Result{}, ErrOtherPromise
		}
		decoded := token.Plan(j.Target)
		if err := token.Err(); err != nil || decoded.Endless {
			return Result{}, cmp.Or(err, failure.ErrBadToken)
		}
		plan = j.try(decoded, &search.Replay{Turns: decoded.Turns})
	}
	result := Result{Runs: j.runs, Measured: float64(j.worst), Bound: trial.Promise.Bound}
	if plan != nil && trial.Options.Replay == "" && !g.Whole {
		*plan = OrElse(*plan, func() Plan { return j.shrink(*plan) })
	}
	if plan != nil {
		result.Failure = j.explain(*plan)
	}
	return result, nil
}

// gaugeToken starts a replay token, to tell it from those of other judges in the same check.
const gaugeToken = -1 << 30

func (j *gauging) report(count int) {
	if call := sched.Running().Call(); !call.Open || !j.trial.Binds(history.Method(call.Method)) {
		return
	}
	if j.worst = max(j.worst, count); float64(count) > j.trial.Promise.Bound && !j.goesOn {
		sched.Fail(failure.Cost, fmt.Sprintf(j.Message, count))
	}
}

func (j *gauging) search(r *rand.Rand) *Plan {
	if j.Alone {
		for _, s := range j.Target.Sequential(r) {
			if found := j.try(Plan{Scenario: s, Dice: r.Uint32(), Hold: defaultHold}, &search.Replay{}); found != nil {
				return found
			}
		}
	}
	const budget = 4_000_000 // for each search; only slow code meets it
	for _, c := range j.Searches {
		generate := c.Generate
		if generate == nil {
			generate = j.Target.Generate
		}
		for i, limit := 0, j.work+budget; i < c.Share && j.work < limit; i++ {
			plan, strategy := Plan{Scenario: generate(r, pick(r, c.Shapes...)), Hold: (2 + c.Hold/defaultHold) * defaultHold}, c.Strategy(r)
			for range c.Runs {
				plan.Dice = r.Uint32()
				strategy.Begin()
				if found := j.try(plan, strategy); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

func (j *gauging) options(plan Plan, strategy search.Strategy) sched.Options {
	j.director.Strategy, j.director.Hold, j.director.Limit = strategy, plan.Hold, StuckLimit
	j.director.Reset()
	return sched.Options{Picker: &j.director, Dice: plan.Dice}
}

// try makes one run. If that passes the bound or ends in any fault, it gives the plan that repeats it.
func (j *gauging) try(plan Plan, strategy search.Strategy) *Plan {
	outcome := j.Play(&plan.Scenario, j.options(plan, strategy))
	j.runs, j.work = j.runs+1, j.work+j.Work()+runOverhead
	if outcome != sched.Faulted && (!j.goesOn || float64(j.worst) <= j.trial.Promise.Bound) {
		return nil
	}
	plan.Turns = j.director.Turns()
	return new(plan.Clone())
}

func (j *gauging) shrink(plan Plan) Plan {
	const budget = 2_000_000
	kind, limit := j.Fault().Kind, j.work+budget
	shrinker := Shrinker{Target: j.Target, Spent: func() bool { return j.work > limit }, Fails: func(p Plan) (Plan, bool) {
		if found := j.try(p, &search.Replay{Turns: p.Turns}); found != nil && j.Fault().Kind == kind {
			return *found, true
		}
		return p, false
	}}
	return shrinker.Shrink(plan)
}

func (j *gauging) explain(plan Plan) *failure.Failure {
	j.try(plan, &search.Replay{Turns: plan.Turns})
	plain := failure.Failure{Kind: j.Fault().Kind, Message: j.Fault().Message, Site: j.Fault().Site}
	finding := OrElse(plain, func() (full failure.Failure) {
		var rec Recorder
		j.Play(&plan.Scenario, rec.Watch(j.options(plan, &search.Replay{Turns: plan.Turns})))
		j.ExplainFault(&rec, &full)
		full.Trace = j.Trace(&rec)
		return full
	})
	if finding.Kind == failure.Cost {
		finding.Title = j.Title
	}
	var token Encoder
	token.Ints(gaugeToken, j.trial.Index)
	token.Plan(j.Target, plan)
	finding.Replay = failure.Token(token)
	return &finding
}
