package cost

import (
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const fewKeys, manyKeys = 32, 512

// fewLocks judges [FewLocks].
func fewLocks(t *trial, w workload.Workload) verdict {
	// A rare outcome may not have come up among few keys, so all are set beside the dearest there.
	_, few := t.dearestAlone(w, fewKeys, lockMeter)
	o, many := t.dearestAlone(w, manyKeys, lockMeter)
	v := t.weigh(many.mean() / max(few.mean(), 1))
	return v.because(many.site, "locks its way through", "Among %d keys, a call of %s takes %.0f locks, or makes as many "+
		"read-modify-writes. Among %d keys no call takes more than about %.0f. Search without locks, and then lock only what the call changes.",
		manyKeys, t.describe(o), many.mean(), fewKeys, few.mean())
}

// isUpdate counts read-modify-writes and locks alike, since a lock can be made of the former.
func isUpdate(a model.Access) bool { return a.Kind == sched.Update || a.Kind == sched.Lock }

func lockMeter(l *lab) func() reading {
	const inTheLoop = 8 // the eighth lock of a call is surely taken in the loop that is at fault
	call := reading{per: 1}
	l.Accessed.On(func(a model.Access) {
		if !isUpdate(a) {
			return
		}
		if call.count++; call.count == inTheLoop {
			call.site = sched.Here()
		}
	})
	return func() (ended reading) {
		ended, call = call, reading{per: 1}
		return ended
	}
}

// fewUpdates judges [FewUpdates].
func fewUpdates(t *trial, w workload.Workload) verdict {
	l := t.newLab(model.Config{})
	var updaters ranking[failure.Site] // by the line of a call's first
	counted := false                   // the current call
	l.Accessed.On(func(a model.Access) {
		if isUpdate(a) && !counted && l.counts(a.Thread) {
			counted = true
			updaters.add(sched.Here(), 1)
		}
	})
	l.returned.On(func(response) { counted = false })
	const rounds = 48
	window := l.apply(load{Workload: w, cores: 1, rounds: rounds, budget: runBudget, audit: true})
	return t.weigh(window.perCall(updaters.total)).because(updaters.first, "too many read-modify-writes",
		"With no other thread about, %d of %d calls made a read-modify-write, most of them at this line. CompareAndSwap, Swap and Add "+
			"all count. Keep them for the case in which two threads may want the same thing: a word that only one thread "+
			"writes needs just Load and Store.", updaters.total, window.calls)
}
