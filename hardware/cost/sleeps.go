package cost

import (
	"errors"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/internal/report"
)

const sleepScenarios = 64

// sleeps judges [exercise.Sleeps]. It plays the family's scenarios one call at a time, up to the
// first that the specification says must wait, and lets that call run alone.
func sleeps(t *trial) (verdict, error) {
	r, waits, worst := t.rand(), 0, t.weigh(0)
	for range sleepScenarios {
		scenario := t.Subject.Generate(r, checker.Shape{Threads: 3, Calls: 3})
		before, waiter, found := untilAWait(t.Subject.Spec, scenario, r)
		if !found || !t.binds(waiter.Method) {
			continue
		}
		waits++
		v, err := t.waitAlone(scenario.Size, before, waiter)
		if err != nil || v.over() {
			return v, err
		}
		worst.measured = max(worst.measured, v.measured)
	}
	if waits == 0 {
		return verdict{}, errors.New("no call in the family's scenarios has to wait")
	}
	return worst, nil
}

// untilAWait interleaves a scenario's calls at random, until one of them has to wait.
func untilAWait(spec *history.Spec, s checker.Scenario, r *rand.Rand) (before []history.Op, waiter history.Op, found bool) {
	calls, scripts := slices.Clone(s.Before), slices.Clone(s.Threads)
	for len(scripts) > 0 {
		i := r.IntN(len(scripts))
		calls = append(calls, scripts[i][0])
		if scripts[i] = scripts[i][1:]; len(scripts[i]) == 0 {
			scripts = slices.Delete(scripts, i, i+1)
		}
	}
	var state history.State
	if spec.Init != nil {
		state = spec.Init(s.Size)
	}
	for i, op := range calls {
		var ready bool
		if state, _, ready = spec.Apply(state, op); !ready {
			return calls[:i], op, true
		}
	}
	return nil, history.Op{}, false
}

func (t *trial) waitAlone(size int, before []history.Op, waiter history.Op) (verdict, error) {
	l := t.newLab(model.Config{NeverPark: true})
	began := 0
	outcome, err := l.execute(size, func() {
		for _, op := range before {
			l.object(op)
		}
		began = l.work()
		l.together(1, 2*int(t.promise.Bound), func(int) { l.object(waiter) })
	})
	if err != nil {
		return verdict{}, err
	}
	var site report.Site
	if outcome == sched.Stopped {
		site = *l.overrun
	}
	steps := l.work() - began
	return t.weigh(float64(steps)).because(site, "spins while it waits", "%s had to wait, and nothing else was running, yet it took %d steps "+
		"and more. A waiting thread should block until another one wakes it. Yielding or sleeping in a loop is still spinning.",
		t.Subject.Spec.FormatOp(waiter), steps), nil
}
