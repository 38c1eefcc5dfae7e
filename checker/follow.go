package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// Rewritten code tells which of its blocks run, and what its branches compare. This file spends a part
// of the budget on the scenarios that were first to reach a block, and on those that came nearest to
// turning a guard that has only ever gone one way.

const (
	followShare = 20      // it gets one step in so many
	dearestLead = 200_000 // steps for one visit
	// How often a lead is followed. One that comes nearer to its guard starts again.
	blockTurns, guardTurns = 8, 200
	maxLearnt              = 16
)

// lead is a scenario that is worth more runs.
type lead struct {
	plan   Plan
	search Search
	made   []int        // the number that a nudge has put in, if any
	guard  *sched.Guard // nil if it has reached a block
	turns  int          // that are left
}

type follower struct {
	*explorer
	r      *rand.Rand
	leads  []*lead // in the order of their next turns
	guards []*sched.Guard
	blocks int // entered so far
	spent  int
	newsAt int // the work done when a run last reached a block, or came nearer to one
}

func newFollower(e *explorer, seed uint64) *follower {
	sched.ForgetGuards()
	return &follower{explorer: e, r: NewRand(seed, "following"), blocks: len(sched.Entered())}
}

// notice takes what the runs of a scenario have newly shown, for so much work.
func (f *follower) notice(l lead, work int) {
	if l.search.Strategy == nil {
		l.search.Strategy, l.search.Runs, work = ambush, 24, 0
	}
	if len(sched.Entered()) > f.blocks && work < dearestLead {
		l.guard, l.turns = nil, blockTurns+len(l.made)*guardTurns
		f.leads = append(f.leads, new(l))
	}
	if len(sched.Entered()) > f.blocks {
		f.blocks, f.newsAt = len(sched.Entered()), f.work
	}
	for _, g := range sched.TakeNearer() {
		if !slices.Contains(f.guards, g) {
			f.guards = append(f.guards, g)
		}
		if !g.Settled && work < dearestLead {
			f.newsAt = f.work
			l.guard, l.turns = g, guardTurns
			f.leads = append(slices.DeleteFunc(f.leads, func(old *lead) bool { return old.guard == g }), new(l))
		}
	}
}

// stale reports whether sampling has long found nothing new. An object that asks for more effort has bugs
// that lie deep, and gets all its budget.
func (f *follower) stale(o Options) bool {
	return f.runner.Target.effort == 1 && float64(f.work) > leastSampling*max(o.effort(), 1) && f.work > staleness*f.newsAt
}

// follow gives leads their turns until their share of the work so far is spent.
func (f *follower) follow() {
	for f.searching() && len(f.leads) > 0 && f.spent*followShare < f.work {
		l, before := f.leads[0], f.work
		if f.leads = f.leads[1:]; l.guard != nil && l.guard.Settled {
			continue
		}
		if l.turns--; l.turns > 0 {
			f.leads = append(f.leads, l)
		}
		next, runs := f.varied(*l)
		f.repeat(next.plan, next.search, runs, f.r)
		f.notice(next, f.work-before)
		f.spent += f.work - before
	}
}

// varied gives what to run for a turn of l, and how often.
func (f *follower) varied(l lead) (_ lead, runs int) {
	const fewRuns = 4
	var s Scenario
	var ok bool
	switch made := l.made; {
	case oneIn(f.r, 8):
	case l.guard != nil:
		if s, made, ok = f.nudged(l); ok {
			l.made, runs = made, 1
		}
	case made != nil: // the number opens a block, where other scenarios may show more
		s, ok = f.runner.Target.withValue(f.runner.Target.Generate(f.r, pick(f.r, small...)), made[0], f.r.IntN)
		runs = fewRuns
	}
	if !ok {
		return l, l.search.Runs
	}
	f.coverage.Scenarios++
	l.plan.Scenario = s
	return l, runs
}

// nudged changes a number of the scenario by what would make the guard's operands meet, if one of them
// were that number after an addition, an xor or a multiplication.
func (f *follower) nudged(l lead) (s Scenario, made []int, ok bool) {
	numbers, domains := f.runner.Target.numbers(l.plan.Scenario)
	if len(numbers) == 0 {
		return s, nil, false
	}
	i, x, y := f.r.IntN(len(numbers)), l.guard.Operands[0], l.guard.Operands[1]
	if l.made != nil && !oneIn(f.r, 4) {
		i = max(slices.Index(numbers, l.made[0]), 0)
	}
	old, step := numbers[i], (y-x)/pick(f.r, 1, 1+f.r.IntN(16), 1<<f.r.IntN(16))
	value := pick(f.r, old+step, old+step, old-step, old-step, old^x^y) + pick(f.r, 0, 0, 0, 0, 1, -1)
	if domains[i].shrink != renumber || !domains[i].has(value) {
		return s, nil, false
	}
	s = l.plan.Scenario.Clone()
	f.runner.Target.eachNumber(&s, func(d *domain, n int) int {
		if d == domains[i] && n == old {
			return value
		}
		return n
	})
	return s, []int{value}, f.runner.Target.Accepts(s)
}

// learnt adds to some hints the numbers that guards have kept comparing with in vain. The source need not
// show them, since they may be worked out.
func (f *follower) learnt(hints []int) []int {
	all := slices.Clone(hints)
	for _, g := range f.guards {
		for side, n := range g.Operands {
			if !g.Settled && !g.Varied[side] && g.Varied[1-side] && !slices.Contains(all, n) && len(all) < len(hints)+maxLearnt {
				all = append(all, n)
			}
		}
	}
	slices.Sort(all)
	return all
}
