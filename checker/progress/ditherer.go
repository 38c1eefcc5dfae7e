package progress

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/trace"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// This file is the adversary of the proofs by Fischer, Lynch and Paterson and by Herlihy. A state
// is bivalent if two threads, each running alone from it, would decide differently. Unless the
// threads race on a primitive that is strong enough, one step or two always lead to another such
// state, so the protocol never ends. Coins do not help, since a run's dice are fixed.

// dithering is a schedule: the worker that takes each step, and the one that then runs alone.
type dithering struct {
	moves []int
	alone int
}

// ditherer plays the trial's dithering. The promise is broken if a call takes too many steps.
type ditherer struct {
	contest
	played int
}

func (d *ditherer) Pick(*sched.Run) sched.ThreadID {
	d.muster()
	t := d.workers[d.dithering.alone]
	if d.played < len(d.dithering.moves) {
		t = d.workers[d.dithering.moves[d.played]]
		d.played++
	}
	if !t.Enabled() || t.Position().Call > 0 || d.idledOut() || d.exceeds(t.Call().Steps, 0) {
		return sched.Stop
	}
	return t.ID
}

func (d *ditherer) explain(rec *trace.Recorder, finding *report.Finding) {
	slowest := slices.MaxFunc(d.workers, func(a, b *sched.Thread) int { return a.Call().Steps - b.Call().Steps })
	moving := slices.DeleteFunc(slices.Clone(d.workers), func(t *sched.Thread) bool {
		return t != slowest && t.Call().LastStep <= d.Time()/2
	})
	loop := rec.Loops(moving...)[slowest]
	finding.Site = loop.Site
	finding.Message = checker.Sentence(fmt.Sprintf("%s goes round the loop at %s for more than %.0f steps of its own",
		d.Doing(rec, slowest), loop, d.promise.Bound)) +
		" The scheduler chose each step so that two values could still win, and it never ran out of such steps." +
		" Some one step must settle the race, on a primitive that is strong enough for all these threads."
}

// dither attacks a few scenarios, if the subject's threads have to agree.
func (t *trial) dither() *report.Finding {
	const scenarios, budget = 24, 5_000_000
	if !t.Subject.Agrees || t.promise.Property != exercise.WaitFree.Property {
		return nil
	}
	random, limit := checker.NewRand(t.task.Seed, "dithering"), t.work+budget
	for i := 0; i < scenarios && t.work < limit; i++ {
		scenario := t.Subject.Generate(random, checker.Shape{Threads: 2 + 2*i/scenarios, Calls: 1})
		scenario.After = nil
		a := attack{Plan: checker.Plan{Scenario: scenario, Dice: random.Uint32()}, manner: manner{tactic: dither}}
		if t.planDithering(&a) {
			runs := t.runs
			finding := t.explain(a)
			finding.FoundIn, t.runs = runs, runs
			return finding
		}
	}
	return nil
}

// planDithering lengthens a schedule for as long as it stays bivalent. It reports whether that
// broke the promise, and if so, leaves the schedule in the trial.
func (t *trial) planDithering(a *attack) (broken bool) {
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
		t.dithering = dithering{moves, worker}
		if t.rerun(a, t.promise.Bound, nil).broken() {
			return false, true
		}
		for _, c := range t.History().Calls {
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
