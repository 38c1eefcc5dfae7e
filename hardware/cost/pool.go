package cost

import (
	"cmp"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const (
	poolWorkers = 8
	// Idle workers spin, and every turn has to be simulated. So a computation stands for one that is
	// poolHaste times as long, and sleeps are shortened to match.
	poolHaste  = 100
	poolBudget = 6_000_000
)

// compute runs a workload's computation once, on a new pool. It gives the modelled time until the call
// returned, or until the run was stopped.
func (l *lab) compute(w workload.Workload, workers int) (result history.Result, nanos int, err error) {
	if w.Computation == nil {
		refuse("the workload %s is not one for a task pool", w.Name)
	}
	latest, ended := int64(0), false
	l.Accessed.On(func(a model.Access) {
		if !ended && !a.Plain {
			latest = l.machine.Now(a.Thread)
		}
	})
	l.returned.On(func(r response) { latest, ended = l.machine.Now(r.thread), true })
	err = l.complete(workers, func() {
		l.together(1, poolBudget, func(int) { result = l.object(w.Computation.Call) })
	})
	if err == nil {
		l.audited(w.Computation.Audit(result))
	}
	return result, int(latest / poolHaste), cmp.Or(err, l.wrong)
}

func (t *trial) newPoolLab() *lab { return t.newLab(model.Config{Haste: poolHaste}) }

// speedup judges [Speedup]. A run that uses its budget up may have shown enough by then.
func speedup(t *trial, w workload.Workload) verdict {
	l := t.newPoolLab()
	_, nanos, err := l.compute(w, poolWorkers)
	c := w.Computation
	ideal := c.Work/poolWorkers + c.Span
	v := t.weigh(ratio(nanos, ideal))
	if !v.over() || l.overrun == nil {
		must(err)
	}
	took := "took"
	if l.overrun != nil {
		took = "had not ended after"
	}
	const microsecond = 1000
	return v.because(failure.Site{}, "too slow for its workers", "On %d workers, the computation %q %s %d µs of modelled time. "+
		"Its %d tasks have %d µs of work and a span of %d µs, so work/P + span is %d µs. Workers must have been idle or in each "+
		"other's way while tasks were waiting. Can every idle worker get at every queue, and soon? Is a lock held while a task runs?",
		poolWorkers, c.Name, took, nanos/microsecond, c.Tasks, c.Work/microsecond, c.Span/microsecond, ideal/microsecond)
}

// affinity judges [Affinity].
func affinity(t *trial, w workload.Workload) verdict {
	if w.Computation != nil && w.Computation.Lopsided {
		return t.weigh(0)
	}
	result, _, err := t.newPoolLab().compute(w, poolWorkers)
	must(err)
	moved, tasks := w.Computation.Moved(result), w.Computation.Tasks
	return t.weigh(ratio(moved, tasks)).because(failure.Site{}, "moves too many tasks", "In the computation %q, which has enough work "+
		"for all %d workers, %d of %d tasks ran on another goroutine than the one that made them, far from the cache that has their "+
		"data. Give each worker a queue of its own, put new tasks there, and move them only when another worker is short of work.",
		w.Name, poolWorkers, moved, tasks)
}

// fewGoroutines judges [FewGoroutines]. A small pool shows a number that is built in.
func fewGoroutines(t *trial, w workload.Workload) (v verdict) {
	for _, workers := range []int{2, poolWorkers} {
		l := t.newPoolLab()
		var started ranking[failure.Site]
		l.Spawned.On(func(child *sched.Thread) {
			if child.Role == sched.Goroutine {
				started.add(sched.Here(), 1)
			}
		})
		_, _, err := l.compute(w, workers)
		if v = t.weigh(max(v.measured, ratio(started.total, workers))); v.over() {
			return v.because(started.first, "starts too many goroutines", "For the computation %q, a pool of %d workers started %d "+
				"goroutines, most of them at this line. Start at most one for each worker, and let those run all the tasks.",
				w.Name, workers, started.total)
		}
		must(err)
	}
	return v
}
