package progress

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// This file is the adversary of the proofs by Fischer, Lynch and Paterson and by Herlihy. A state
// is bivalent if two threads, each running alone from it, would decide differently. Unless the
// threads race on a primitive that is strong enough, one step or two always lead to another such
// state, so the protocol never ends. Coins do not help, since a run's dice are fixed.

// undecided is a schedule: the worker that takes each step, and the one that then runs alone.
type undecided struct {
	moves []int
	alone int
}

// bivalenceKeeper plays the trial's undecided. The promise is broken if a call takes too many steps.
type bivalenceKeeper struct {
	contest
	played int
}

func (d *bivalenceKeeper) Pick(*sched.Run) sched.ThreadID {
	d.muster()
	t := d.workers[d.undecided.alone]
	if d.played < len(d.undecided.moves) {
		t = d.workers[d.undecided.moves[d.played]]
		d.played++
	}
	if !t.Enabled() || t.Position().Call > 0 || d.idledOut() || d.exceeds(t.Call().Steps, 0) {
		return sched.Stop
	}
	return t.ID
}

func (d *bivalenceKeeper) explain(rec *trace.Recorder, finding *failure.Failure) {
	slowest := slices.MaxFunc(d.workers, func(a, b *sched.Thread) int { return a.Call().Steps - b.Call().Steps })
	moving := slices.DeleteFunc(slices.Clone(d.workers), func(t *sched.Thread) bool {
		return t != slowest && t.Call().LastStep <= d.runner.Time()/2
	})
	loop := rec.Loops(moving...)[slowest]
	finding.Site = loop.Site
	finding.Message = failure.Sentence(fmt.Sprintf("%s goes round the loop at %s for more than %.0f steps of its own",
		d.runner.Doing(rec, slowest), loop, d.Promise.Bound)) +
		" The scheduler chose each step so that two values could still win, and it never ran out of such steps." +
		" Some one step must settle the race, on a primitive that is strong enough for all these threads."
}

// keepUndecided attacks a few scenarios, if the threads have to agree.
func (t *trial) keepUndecided() *failure.Failure {
	const scenarios, budget = 24, 5_000_000
	if !t.agrees {
		return nil
	}
	random, limit := checker.NewRand(t.Options.Seed, "dithering"), t.work+budget
	for i := 0; i < scenarios && t.work < limit; i++ {
		scenario := t.Target.Generate(random, checker.Shape{Threads: 2 + 2*i/scenarios, Calls: 1})
		scenario.After = nil
		a := attack{Plan: checker.Plan{Scenario: scenario, Dice: random.Uint32()}, manner: manner{tactic: keepUndecided}}
		if t.planBivalence(&a) {
			return t.foundNow(func() *failure.Failure { return t.explain(a) })
		}
	}
	return nil
}

// planBivalence lengthens a schedule for as long as it stays bivalent. It reports whether that
// broke the promise, and if so, leaves the schedule in the trial.
func (t *trial) planBivalence(a *attack) (broken bool) {
	const budget = 100_000_000 // each move replays all those before it
	var moves []int
	last, limit := 0, t.work+budget
	for bivalent := true; bivalent && t.work < limit; {
		for _, next := range continuations(len(a.Threads), last) {
			longer := append(moves, next...) //nolint:gocritic // a candidate only overwrites the one that was turned down
			if bivalent, broken = t.valence(a, longer); broken {
				return true
			} else if bivalent {
				moves, last = longer, next[len(next)-1]
				break
			}
		}
	}
	return false
}

// continuations lists every single step, and then every two steps of different workers. Each starts
// from the worker that ran last, which saves switches.
func continuations(workers, last int) (all [][]int) {
	for i := range workers {
		all = append(all, []int{(last + i) % workers})
	}
	for i := range workers {
		for j := range workers {
			if i != j {
				all = append(all, []int{(last + i) % workers, (last + j) % workers})
			}
		}
	}
	return all
}

// valence runs each worker alone after some moves, until two decide differently.
func (t *trial) valence(a *attack, moves []int) (bivalent, broken bool) {
	var decisions []history.Result
	for worker := range a.Threads {
		t.undecided = undecided{moves, worker}
		if t.rerun(a, t.Promise.Bound, nil).broken() {
			return false, true
		}
		for _, c := range t.runner.History().Calls {
			if !c.Pending() {
				decisions = append(decisions, c.Result)
			}
		}
		if len(slices.CompactFunc(slices.Clone(decisions), history.Result.Equal)) > 1 {
			return true, false
		}
	}
	return false, false
}
