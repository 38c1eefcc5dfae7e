package cost

import (
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// The waiters get the first part of the budget to settle down.
const (
	quietThreads = 8
	settleBudget = 100_000
	quietBudget  = 300_000
)

// quietWaiting judges [QuietWaiting]. Thread 0 is frozen in its first critical section.
func quietWaiting(t *trial, w workload.Workload) verdict {
	// A waiter may try again every so many turns, and a parked one would never get that far.
	l := t.newLab(model.Config{NeverPark: true})
	frozen, settled := false, 0
	var first suspect // the first write that misses once they have settled
	l.Accessed.On(func(a model.Access) {
		l.measuring = l.work() > settled
		if first.field == "" && a.Miss && a.Kind.Writes() && l.counts(a.Thread) {
			first = suspect{sched.Here(), l.field(a.Addr), a.Kind}
		}
	})
	counts := l.tally()
	_, err := l.execute(w.SizeFor(quietThreads), func() {
		run, core := w.Begin(l.object, quietThreads, l.rand()), l.core()
		core.Guarded = func() {
			frozen = true
			sched.Await(func() bool { return false })
		}
		settled = l.work() + settleBudget
		l.together(quietThreads, quietBudget, func(id int) {
			sched.Await(func() bool { return id == 0 || frozen })
			run.Rounds[id](core)
		})
	})
	must(err)
	if !frozen && l.overrun == nil {
		refuse("the workload %s reached no critical section", w.Name)
	} else if !frozen {
		must(l.outOfSteps())
	}
	// Waiters that take hardly any steps, and so hardly any misses, are quiet too.
	const per = 1000
	v := t.weigh(per * ratio(counts.atomicMisses, max(counts.steps, per)))
	v.repeat = func() { quietWaiting(t, w) }
	return v.because(first.site, "waiters keep missing", "While the holder stood still, %d waiting threads missed %d times in %d steps, "+
		"and showed no sign of stopping. This line writes `%s` again and again. Each attempt takes the cache line away "+
		"from the other cores, even an attempt that changes nothing. A waiter should only read, until it sees a chance.",
		quietThreads-1, counts.atomicMisses, counts.steps, first.field)
}
