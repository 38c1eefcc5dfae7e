package cost

import (
	"errors"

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
func quietWaiting(t *trial, w workload.Workload) (verdict, error) {
	// A waiter may try again every so many turns, and a parked one would never get that far.
	l := t.newLab(model.Config{NeverPark: true})
	waiters := watch(l, &settling{lab: l})
	counts := watch(l, &tally{lab: l})
	frozen := false
	_, err := l.execute(w.SizeFor(quietThreads), func() {
		run, core := w.Begin(l.object, quietThreads, l.rand()), l.core()
		core.Guarded = func() {
			frozen = true
			sched.Await(func() bool { return false })
		}
		waiters.settled = l.work() + settleBudget
		l.together(quietThreads, quietBudget, func(id int) {
			sched.Await(func() bool { return id == 0 || frozen })
			run.Rounds[id](core)
		})
	})
	switch {
	case err != nil:
		return verdict{}, err
	case !frozen && l.overrun == nil:
		return verdict{}, errors.New("the workload " + w.Name + " reached no critical section")
	case !frozen:
		return verdict{}, l.outOfSteps()
	}
	// Waiters that take hardly any steps, and so hardly any misses, are quiet too.
	const per = 1000
	v := t.weigh(per * ratio(counts.atomicMisses, max(counts.steps, per)))
	if !v.over() {
		return v, nil
	}
	v = shownBy(v, func() (verdict, error) { return quietWaiting(t, w) })
	return v.because(waiters.site, "waiters keep missing", "While the holder stood still, %d waiting threads missed %d times in %d steps, "+
		"and showed no sign of stopping. This line writes `%s` again and again. Each attempt takes the cache line away "+
		"from the other cores, even an attempt that changes nothing. A waiter should only read, until it sees a chance.",
		quietThreads-1, counts.atomicMisses, counts.steps, waiters.field), nil
}

// settling ends the warm-up after so much work, and notes the first write that misses from then on.
type settling struct {
	blind
	lab     *lab
	settled int
	suspect
}

func (s *settling) Accessed(a model.Access) {
	s.lab.measuring = s.lab.work() > s.settled
	if s.field == "" && a.Miss && a.Kind.Writes() && s.lab.counts(a.Thread) {
		s.suspect = suspect{sched.Here(), s.lab.machine.Heap.Field(a.Addr), a.Kind}
	}
}
