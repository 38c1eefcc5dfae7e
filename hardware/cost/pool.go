package cost

import (
	"fmt"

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

// computed is one run of a computation. It may have used up its budget instead of ending.
type computed struct {
	result history.Result
	nanos  int64
}

// compute runs a workload's computation once, on a new pool.
func (l *lab) compute(w workload.Workload, workers int) (c computed, err error) {
	if w.Computation == nil {
		return c, fmt.Errorf("the workload %s is not one for a task pool", w.Name)
	}
	clock := watch(l, &stopwatch{machine: l.machine})
	err = l.complete(workers, func() {
		l.together(1, poolBudget, func(int) { c.result = l.object(w.Computation.Call) })
	})
	if c.nanos = clock.latest / poolHaste; err != nil {
		return c, err
	}
	if wrong := w.Computation.Audit(c.result); wrong != nil {
		return c, l.stopped(l.Target.Breach(history.History{}), failure.Site{}, wrong.Error()+".")
	}
	return c, nil
}

func (t *trial) newPoolLab() *lab { return t.newLab(model.Config{Haste: poolHaste}) }

// stopwatch follows the modelled time until the call returns.
type stopwatch struct {
	blind
	machine *model.Machine
	latest  int64
	stopped bool
}

func (s *stopwatch) Accessed(a model.Access) {
	if !s.stopped && !a.Plain {
		s.latest = s.machine.Now(a.Thread)
	}
}

func (s *stopwatch) returned(t *sched.Thread, _ history.Op, _ history.Result) {
	s.latest, s.stopped = s.machine.Now(t), true
}

// speedup judges [Speedup].
func speedup(t *trial, w workload.Workload) (verdict, error) {
	l := t.newPoolLab()
	run, err := l.compute(w, poolWorkers)
	if err != nil && l.overrun == nil {
		return verdict{}, err
	}
	c := w.Computation
	ideal := c.Work/poolWorkers + c.Span
	v := t.weigh(ratio(int(run.nanos), ideal))
	if !v.over() {
		return v, err
	}
	took := "took"
	if l.overrun != nil {
		took = "had not ended after"
	}
	const microsecond = 1000
	return v.because(failure.Site{}, "too slow for its workers", "On %d workers, the computation %q %s %d µs of modelled time. "+
		"Its %d tasks have %d µs of work and a span of %d µs, so work/P + span is %d µs. Workers must have been idle or in each "+
		"other's way while tasks were waiting. Can every idle worker get at every queue, and soon? Is a lock held while a task runs?",
		poolWorkers, c.Name, took, run.nanos/microsecond, c.Tasks, c.Work/microsecond, c.Span/microsecond, ideal/microsecond), nil
}

// affinity judges [Affinity].
func affinity(t *trial, w workload.Workload) (verdict, error) {
	if w.Computation != nil && w.Computation.Lopsided {
		return t.weigh(0), nil
	}
	run, err := t.newPoolLab().compute(w, poolWorkers)
	if err != nil {
		return verdict{}, err
	}
	moved, tasks := w.Computation.Moved(run.result), w.Computation.Tasks
	return t.weigh(ratio(moved, tasks)).because(failure.Site{}, "moves too many tasks", "In the computation %q, which has enough work "+
		"for all %d workers, %d of %d tasks ran on another goroutine than the one that made them, far from the cache that has their "+
		"data. Give each worker a queue of its own, put new tasks there, and move them only when another worker is short of work.",
		w.Name, poolWorkers, moved, tasks), nil
}

// fewGoroutines judges [FewGoroutines]. A small pool shows a number that is built in.
func fewGoroutines(t *trial, w workload.Workload) (v verdict, err error) {
	for _, workers := range []int{2, poolWorkers} {
		l := t.newPoolLab()
		started := watch(l, &goroutines{})
		_, err := l.compute(w, workers)
		if v = t.weigh(max(v.measured, ratio(started.total, workers))); v.over() {
			return v.because(started.first, "starts too many goroutines", "For the computation %q, a pool of %d workers started %d "+
				"goroutines, most of them at this line. Start at most one for each worker, and let those run all the tasks.",
				w.Name, workers, started.total), nil
		}
		if err != nil {
			return verdict{}, err
		}
	}
	return v, nil
}

// goroutines counts those that the solution starts, by line.
type goroutines struct {
	blind
	ranking[failure.Site]
}

func (g *goroutines) Spawned(child *sched.Thread) {
	if child.Role == sched.Goroutine {
		g.add(sched.Here(), 1)
	}
}
