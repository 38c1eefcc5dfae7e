package progress

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// AtRest describes a promise about who may be kept waiting. Its judge starts a few calls at a time, and
// lets them run until each has returned or waits. Nothing more can happen at such a rest, so the family
// can tell from the calls alone whether one is waiting unjustly.
type AtRest struct {
	Name  string
	Title string       // of a finding, such as "readers do not share"
	Kind  failure.Kind // "" means progress
	// Wronged says why a call should not be waiting still, in words that can follow "although", or gives "".
	Wronged func(Rest, Waiter) string
	Advice  string // ends the message

	// Bound is how many steps a call may spin for before it counts as waiting. 0 means 10,000.
	Bound float64
	// Counts says that the bound is for Wronged to use instead. A trace ends once it exceeds a small one.
	Counts bool
	// Generate makes the scenarios. Nil means the object's own.
	Generate checker.Generator
	// Next chooses the call to start, among the next ones of idle threads. The longest idle comes first.
	// Nil means any.
	Next func(r *rand.Rand, ready []history.Op) int
	// Freezes stops one thread for good, at any step. It is no [Waiter].
	Freezes bool
}

// Rest is a moment at which no call that has begun can go on.
type Rest struct {
	history.History // the calls that have returned, in that order
	Spec            *history.Spec
	Waiting         []Waiter
	Bound           float64
}

// Waiter is a call that has not returned.
type Waiter struct {
	history.Op
	Since int // the time of the first rest that found it waiting
}

// Passing lists the calls of w's method that began while it was waiting, and have succeeded.
func (r Rest) Passing(w Waiter) (calls []history.Call) {
	first, _ := slices.BinarySearchFunc(r.Calls, w.Since, func(c history.Call, since int) int { return cmp.Compare(c.End, since) })
	for _, c := range r.Calls[first:] {
		if c.Method == w.Method && c.Start > w.Since && !r.Spec.GaveUp(&c) {
			calls = append(calls, c)
		}
	}
	return calls
}

// ServedInOrder is [FCFS] for an object that serves several calls at once, which may then return in any
// order. No call may succeed and leave behind one of the same method that was waiting before it began.
var ServedInOrder = AtRest{
	Name: "FCFS", Title: "not first come, first served", Kind: failure.Order,
	Advice: "A call must take its place in line before it starts to wait, and nobody who arrives later may pass it.",
	Wronged: func(r Rest, w Waiter) string {
		passing := r.Passing(w)
		if len(passing) == 0 {
			return ""
		}
		return fmt.Sprintf("thread %d's %s, which began when it was waiting already, has been served", passing[0].Thread, r.Spec.FormatOp(passing[0].Op))
	},
}.Promise()

const usualSpin = 10_000 // steps

// Promise gives the promise with its judge.
func (a AtRest) Promise() checker.Promise {
	find := func(t *trial, token *checker.Decoder) (*failure.Failure, error) {
		return (&restTrial{trial: t, rule: a}).find(token)
	}
	return property{kind: a.Kind, find: find}.promise(a.Name, cmp.Or(a.Bound, usualSpin), "")
}

// restTrial is the judging of one such promise. A plan's dice decide its whole schedule.
type restTrial struct {
	*trial
	rule AtRest

	latest grievance  // of the latest run that had one
	shown  *grievance // the only one that counts, while a run is traced
}

// grievance is a waiter that has been wronged.
type grievance struct {
	Waiter
	why string
}

func (t *restTrial) find(token *checker.Decoder) (*failure.Failure, error) {
	if token == nil {
		return t.search(), nil
	}
	plan := token.Plan(t.Target)
	if err := token.Err(); err != nil || !t.run(plan, nil).broken() {
		return nil, err
	}
	return t.foundNow(func() *failure.Failure { return t.explain(plan) }), nil
}

func (t *restTrial) search() *failure.Failure {
	const budget, fewestRuns, crowdEvery = 1_000_000, 1_000, 64
	random, meter := checker.NewRand(t.Options.Seed, t.Promise.String()), checker.NewMeter(budget, t.Options)
	generate := t.rule.Generate
	if generate == nil {
		generate = t.Target.Generate
	}
	for meter.Allows(t.work) || t.runs < fewestRuns && t.work < 20*budget {
		shape := checker.Shape{Threads: 2 + random.IntN(7), Calls: 1 + random.IntN(3)}
		if t.runs%crowdEvery == crowdEvery-1 {
			shape = checker.Shape{Threads: t.Target.Limits.Threads, Calls: 1}
		}
		plan := checker.Plan{Scenario: generate(random, shape), Dice: random.Uint32()}
		if plan.After = nil; t.run(plan, nil).broken() {
			return t.foundNow(func() *failure.Failure {
				return t.explain(checker.OrElse(plan, func() checker.Plan { return t.shrink(random, plan) }))
			})
		}
	}
	return nil
}

// shrink throws new dice for each candidate, since other calls need another schedule.
func (t *restTrial) shrink(random *rand.Rand, plan checker.Plan) checker.Plan {
	const budget, throws = 1_500_000, 24
	limit := t.work + budget
	shrinker := checker.Shrinker{Target: t.Target, Spent: func() bool { return t.work > limit }}
	shrinker.Fails = func(candidate checker.Plan) (checker.Plan, bool) {
		for i := 0; i < throws && len(candidate.After) == 0 && !shrinker.Spent(); i++ {
			if t.run(candidate, nil).broken() {
				return candidate, true
			}
			candidate.Dice = random.Uint32()
		}
		return candidate, false
	}
	return shrinker.Shrink(plan)
}

// run makes one run. The recorder may be nil.
func (t *restTrial) run(plan checker.Plan, rec *checker.Recorder) ending {
	u := newUsher(t, plan)
	if rec != nil {
		rec.Muted = u.droning
	}
	outcome := t.play(&plan, sched.Options{Picker: u, Fair: true}, rec)
	const fewThreads = 16 // the usher looks at every thread before each step
	t.work += t.runner.Work() * (len(plan.Threads) / fewThreads)
	if outcome == sched.Blocked {
		u.inspect()
	}
	if u.broken() && outcome != sched.Faulted {
		return u
	}
	return t.mishapOr(u, outcome)
}

func (t *restTrial) explain(plan checker.Plan) *failure.Failure {
	finding := t.traced(failure.Failure{Kind: t.kind, Title: t.rule.Title, Message: t.rule.Advice}, func(rec *checker.Recorder) ending {
		t.latest = grievance{}
		if t.run(plan, nil); t.latest.why != "" {
			t.shown = new(t.latest)
		}
		return t.run(plan, rec)
	})
	finding.Replay = t.token(plan)
	return finding
}
