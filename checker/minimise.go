package checker

import (
	"fmt"
	"math"
	"math/rand/v2"

	"lockstep/checker/failure"
	"lockstep/checker/search"
)

// Budgets of the stages of shrinking, in steps.
const (
	replayBudget   = 15_000_000
	researchBudget = 12_000_000
	switchesBudget = 3_000_000
	diceBudget     = 3_000_000
)

// shrinkAndExplain makes sure that the plan which it explains fails again.
func (j *judge) shrinkAndExplain(plan Plan, kind failure.Kind) (*failure.Failure, error) {
	fails := func(plan Plan) bool { return j.settle(&plan, j.replaying(&plan)).kind == kind }
	small := OrElse(nil, func() *Plan {
		if small := j.minimise(plan.Clone(), kind); fails(small) {
			return &small
		}
		return nil
	})
	if small != nil {
		return j.explain(*small, kind), nil
	} else if fails(plan) {
		return j.explain(plan, kind), nil
	}
	return nil, fmt.Errorf("a run showed a failure of kind %q that did not happen again; "+
		"the code depends on something that the scheduler does not control", kind)
}

// minimise first shrinks by replaying the same schedule, which is cheap. Smaller scenarios often
// need another schedule, so it then shrinks again, searching each candidate afresh.
func (j *judge) minimise(plan Plan, kind failure.Kind) Plan {
	m := minimiser{judge: j, kind: kind, random: NewRand(0, "shrinking")}
	plan = m.shrink(plan, replayBudget, m.replays)
	if j.runner.Target.Randomised && plan.Dice != 0 {
		plan = m.fewestSteps(m.shrink(plan, researchBudget, m.canFailWithAnyDice))
	}
	if len(plan.Threads) == 0 {
		return plan
	}
	plan = m.shrink(plan, researchBudget, m.canFail)
	return m.shrink(m.fewestSwitches(plan), replayBudget, m.replays)
}

type minimiser struct {
	*judge
	kind   failure.Kind
	random *rand.Rand
}

func (m *minimiser) shrink(plan Plan, budget int, fails func(Plan) (Plan, bool)) Plan {
	until := m.work + budget
	shrinker := Shrinker{Target: m.runner.Target, Fails: fails, Spent: func() bool { return m.work > until }}
	return shrinker.Shrink(plan)
}

func (m *minimiser) replays(plan Plan) (Plan, bool) {
	if m.try(&plan, m.replaying(&plan), m.limit).kind != m.kind {
		return plan, false
	}
	return m.recorded(&plan), true
}

// canFail looks for any schedule under which the plan's scenario fails.
func (m *minimiser) canFail(plan Plan) (Plan, bool) {
	const maxCalls, workPerStrategy = 12, 40_000
	if failing, ok := m.replays(plan); ok || plan.Calls() > maxCalls {
		return failing, ok
	}
	for _, strategy := range []search.Strategy{&search.Exhaustive{Bound: 1}, &search.Exhaustive{Bound: 2}, &search.Ambush{Rand: m.random}} {
		if failing, ok := m.find(plan, strategy, workPerStrategy); ok {
			return failing, true
		}
	}
	return plan, false
}

func (m *minimiser) find(plan Plan, strategy search.Strategy, budget int) (Plan, bool) {
	for until := m.work + budget; m.work < until && strategy.Begin(); {
		if m.try(&plan, strategy, m.limit).kind == m.kind {
			return m.recorded(&plan), true
		}
	}
	return plan, false
}

// canFailWithAnyDice looks further than replays, since a call that is dropped leaves its draws to the next.
func (m *minimiser) canFailWithAnyDice(plan Plan) (Plan, bool) {
	const work = 60_000
	if failing, ok := m.replays(plan); ok {
		return failing, true
	}
	return m.reroll(plan, work, math.MaxInt)
}

// fewestSteps looks for dice that make the run shorter, as lower towers do.
func (m *minimiser) fewestSteps(plan Plan) Plan {
	for until, found := m.work+diceBudget, true; found; {
		m.replays(plan)
		plan, found = m.reroll(plan, until-m.work, m.runner.Steps())
	}
	return plan
}

// reroll looks for other dice with which the scenario fails in fewer than so many steps.
func (m *minimiser) reroll(plan Plan, budget, steps int) (Plan, bool) {
	candidate := plan
	strategies := []search.Strategy{&search.Replay{Turns: plan.Turns}, &search.Ambush{Rand: m.random}}
	strategies = append(strategies, m.runner.Target.Leading(m.random)...)
	for until := m.work + budget; m.work < until; {
		strategy := strategies[m.random.IntN(len(strategies))]
		strategy.Begin()
		candidate.Dice = m.random.Uint32()
		if m.try(&candidate, strategy, m.limit).kind == m.kind && m.runner.Steps() < steps {
			return m.recorded(&candidate), true
		}
	}
	return plan, false
}

// fewestSwitches tries the schedules in the order of their preemptions.
func (m *minimiser) fewestSwitches(plan Plan) Plan {
	const maxBound = 4
	for bound := 0; bound <= maxBound && bound < len(plan.Turns); bound++ {
		if failing, ok := m.find(plan, &search.Exhaustive{Bound: bound}, switchesBudget/maxBound); ok {
			if failing = m.shrink(failing, switchesBudget, m.replays); len(failing.Turns) <= len(plan.Turns) {
				return failing
			}
			break
		}
	}
	return plan
}
