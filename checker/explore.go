package checker

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"lockstep/checker/search"
	"lockstep/internal/job"
	"lockstep/internal/report"
)

const (
	// schedulesBudget is the default effort of the schedules check, in steps.
	schedulesBudget = 32_000_000
	// minRuns keeps a solution with a costly constructor from being hardly tested at all.
	minRuns = 300
	// The exhaustive search goes up to maxBound preemptions, but spends at most
	// exhaustiveBudget steps on one scenario.
	maxBound         = 2
	exhaustiveBudget = 250_000
	// An undecided history rules out a pass, but the search goes on a little for a clear failure.
	maxUndecided = 4
)

// explorer is the state of one search for a failing run.
type explorer struct {
	*judge
	runs     int
	coverage report.Coverage
	seen     map[string]bool // scenarios that were searched exhaustively

	failing *Plan
	kind    report.Kind
	cutOff  *Plan // the first run that was set aside
}

// Schedules runs many small scenarios under many schedules, and judges every history.
func Schedules(subject *Subject, task job.Job, progress func(float64)) (report.Check, error) {
	if task.Replay != "" {
		return replay(subject, task.Replay)
	}
	e := explorer{judge: newJudge(subject), seen: map[string]bool{}}
	defer e.Close()
	e.unjudged = task.Focus.Unjudged
	e.coverage.Exhausted = make([]int, maxBound+1)

	mix := mixFor(subject, task)
	if len(mix) == 0 {
		return report.Check{}, fmt.Errorf("there is no strategy %q", task.Focus.Strategy)
	}
	random, spent := NewRand(task.Seed, "schedules"), make([]int, len(mix))
	meter := NewMeter(schedulesBudget*max(subject.Budgets, 1), task.Effort, progress)
	for e.searching() && (meter.Allows(e.work) || e.runs < minRuns && e.cutOff == nil) {
		// The campaign that is furthest behind its share goes next, so easy bugs are found early.
		next := 0
		for i := range mix {
			if spent[i]*mix[next].share < spent[next]*mix[i].share {
				next = i
			}
		}
		before := e.work
		e.visit(mix[next], random)
		spent[next] += e.work - before
	}
	return e.result(task)
}

// Sequential runs scenarios of one thread, under the scheduler so that a hang is seen for what it is.
func Sequential(subject *Subject, task job.Job) (report.Check, error) {
	if task.Replay != "" {
		return replay(subject, task.Replay)
	}
	e := explorer{judge: newJudge(subject)}
	defer e.Close()
	random := NewRand(task.Seed, "sequential")
	for _, scenario := range subject.Sequential(random) {
		if e.searching() && e.cutOff == nil {
			e.coverage.Scenarios++
			e.run(&Plan{Scenario: scenario, Dice: random.Uint32(), Hold: defaultHold}, &search.Replay{})
		}
	}
	if e.cutOff != nil {
		e.runs = 0 // there is no other schedule under which this scenario could finish
	}
	return e.result(task)
}

func (e *explorer) searching() bool { return e.failing == nil && e.undecided < maxUndecided }

// visit makes one scenario and runs it the campaign's way.
func (e *explorer) visit(c campaign, random *rand.Rand) {
	shape := c.shapes[random.IntN(len(c.shapes))]
	plan := Plan{Scenario: e.Subject.Generate(random, shape), Dice: random.Uint32(), Hold: max(c.hold, defaultHold)}
	if c.strategy == nil {
		e.exhaust(&plan)
		return
	}
	e.coverage.Scenarios++
	strategy := &search.Lenient{Strategy: c.strategy(random), Rand: random}
	for range c.runs {
		plan.Dice = random.Uint32()
		if strategy.Begin(); !e.run(&plan, strategy) {
			return
		}
	}
}

func (e *explorer) exhaust(plan *Plan) {
	var key Encoder
	key.Scenario(e.Subject.Spec, plan.Scenario)
	if e.seen[string(key)] {
		e.work += exhaustiveBudget / 20 // so that a family with few scenarios soon moves on
		return
	}
	e.coverage.Scenarios++
	limit, chance := e.work+exhaustiveBudget, false
	defer func() { e.seen[string(key)] = !chance }()
	for bound := range maxBound + 1 {
		for strategy := (&search.Exhaustive{Bound: bound}); strategy.Begin(); {
			if e.work > limit || !e.run(plan, strategy) {
				return
			}
			chance = chance || e.Drew()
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

func (e *explorer) result(task job.Job) (report.Check, error) {
	check := report.Check{Status: report.Pass, Schedules: e.runs, Coverage: &e.coverage}
	switch {
	case e.failing != nil:
		finding, err := e.report(task, *e.failing, e.kind)
		if err != nil {
			return check, err
		}
		finding.FoundIn = check.Schedules
		check.Status, check.Finding = report.Fail, finding
		return check, nil
	case e.cutOff != nil && e.runs < minRuns:
		check.Status, check.Finding = report.Fail, e.explain(*e.cutOff, report.KindLimit)
		check.Finding.Replay = e.token(task, *e.cutOff)
	}
	return check, e.err()
}

func replay(subject *Subject, token string) (report.Check, error) {
	decoder := NewDecoder(token)
	plan := decoder.Plan(subject)
	if decoder.Err() != nil || plan.Endless {
		return report.Check{}, job.ErrBadToken
	}
	j := newJudge(subject)
	defer j.Close()
	check := report.Check{Status: report.Pass, Schedules: 1}
	if v := j.settle(&plan, j.replaying(&plan)); v.kind != "" || v.cutOff {
		check.Status, check.Finding = report.Fail, j.explain(plan, cmp.Or(v.kind, report.KindLimit))
		check.Finding.Replay = token
	}
	return check, j.err()
}
