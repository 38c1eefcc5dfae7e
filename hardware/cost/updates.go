package cost

import (
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// fewUpdates judges [FewUpdates].
func fewUpdates(t *trial, w workload.Workload) (verdict, error) {
	l := t.newLab(model.Config{})
	u := watch(l, &updaters{lab: l})
	const rounds = 48
	window, err := l.apply(load{Workload: w, cores: 1, rounds: rounds, budget: runBudget, audit: true})
	if err != nil {
		return verdict{}, err
	}
	return t.weigh(window.perCall(u.calls.total)).because(u.calls.first, "too many read-modify-writes",
		"With no other thread about, %d of %d calls made a read-modify-write, most of them at this line. CompareAndSwap, Swap and Add "+
			"all count. Keep them for the case in which two threads may want the same thing: a word that only one thread "+
			"writes needs just Load and Store.", u.calls.total, window.calls), nil
}

// updaters counts a lone thread's calls that make a read-modify-write, by the line of the first.
type updaters struct {
	blind
	lab     *lab
	counted bool // the current call
	calls   ranking[failure.Site]
}

func (u *updaters) Accessed(a model.Access) {
	if (a.Kind == sched.Update || a.Kind == sched.Lock) && !u.counted && u.lab.counts(a.Thread) {
		u.counted = true
		u.calls.add(sched.Here(), 1)
	}
}

func (u *updaters) returned(*sched.Thread, history.Op, history.Result) { u.counted = false }
