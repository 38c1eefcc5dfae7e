package cost

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

const sleepScenarios = 64

// sleeps judges [Sleeps]. It plays the object's scenarios one call at a time, up to the
// first that the specification says must wait. That call and the others that must wait there then
// run with nobody to wake them, since a solution may have room for only one sleeper.
func sleeps(t *trial) verdict {
	r, waits, worst := t.rand(), 0, t.weigh(0)
	for range sleepScenarios {
		scenario := t.Target.Generate(r, checker.Shape{Threads: 3 + r.IntN(2), Calls: 3})
		before, waiters := untilAWait(t.Target.Spec, scenario, r)
		if waiters = slices.DeleteFunc(waiters, func(op history.Op) bool { return !t.Binds(op.Method) }); len(waiters) == 0 {
			continue
		}
		waits++
		for _, count := range slices.Compact([]int{1, len(waiters)}) {
			v := t.waitInVain(scenario.Size, before, waiters[:count])
			if v.over() {
				return v
			}
			worst.measured = max(worst.measured, v.measured)
		}
	}
	if waits == 0 {
		refuse("no call in the object's scenarios has to wait")
	}
	return worst
}

// untilAWait interleaves a scenario's calls at random, until one of them has to wait. It gives
// every thread's next call that has to wait by then.
func untilAWait(spec *history.Spec, s checker.Scenario, r *rand.Rand) (before, waiters []history.Op) {
	var state history.State
	if spec.Init != nil {
		state = spec.Init(s.Size)
	}
	perform := func(op history.Op) (ready bool) {
		if state, _, ready = spec.Apply(state, op); ready {
			before = append(before, op)
		}
		return ready
	}
	for _, op := range s.Before {
		if !perform(op) {
			return before, []history.Op{op}
		}
	}
	scripts := slices.Clone(s.Threads)
	for len(scripts) > 0 {
		i := r.IntN(len(scripts))
		if !perform(scripts[i][0]) {
			break
		}
		if scripts[i] = scripts[i][1:]; len(scripts[i]) == 0 {
			scripts = slices.Delete(scripts, i, i+1)
		}
	}
	for _, script := range scripts {
		if _, _, ready := spec.Apply(slices.Clone(state), script[0]); !ready {
			waiters = append(waiters, script[0])
		}
	}
	return before, waiters
}

func (t *trial) waitInVain(size int, before, waiters []history.Op) verdict {
	l := t.newLab(model.Config{NeverPark: true})
	began := 0
	outcome, err := l.execute(size, func() {
		// Where the specification leaves a choice, the solution may come to wait sooner.
		for _, op := range before {
			began = l.work()
			l.object(op)
		}
		began = l.work()
		l.together(len(waiters), 2*int(t.Promise.Bound)*len(waiters), func(id int) { l.object(waiters[id]) })
	})
	must(err)
	var site failure.Site
	if outcome == sched.Stopped {
		site = *l.overrun
	}
	steps, story := (l.work()-began)/len(waiters), " had to wait, and nothing else was running, yet it took"
	if len(waiters) > 1 {
		story = " and other calls had to wait together, and nothing else was running, yet on average they took"
	}
	return t.weigh(float64(steps)).because(site, "spins while it waits", "%s%s %d steps and more. "+
		"A waiting thread should block until another one wakes it. Yielding or sleeping in a loop is still spinning.",
		t.Target.Spec.FormatOp(waiters[0]), story, steps)
}
