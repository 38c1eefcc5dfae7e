package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Nap lets the first worker doze off in the middle of a call, once or a few times, while a rival
// makes several whole calls. It finds the ABA problem, where what the worker had read has gone and
// come back by the time that it wakes.
type Nap struct {
	Rand *rand.Rand
	// Deep lets the rival make all its calls during the first nap.
	Deep bool

	// onlyUpdates puts every nap just before a read-modify-write, and counts no other steps.
	onlyUpdates bool

	length int // of the worker's first call, as last seen
	naps   int // still to come
	awake  int // the worker's steps until the next one
	rival  *sched.Thread
	until  sched.Position // the rival's, when the nap ends
}

// Begin implements [Strategy].
func (n *Nap) Begin() bool {
	const minLength, likelyUpdates = 8, 3
	*n = Nap{Rand: n.Rand, Deep: n.Deep, naps: 1 + n.Rand.IntN(5)/2, awake: 1 + n.Rand.IntN(max(n.length, minLength))}
	if n.Rand.IntN(2) == 0 {
		n.onlyUpdates, n.awake = true, n.Rand.IntN(likelyUpdates)
	}
	return true
}

// Pick implements [Strategy].
func (n *Nap) Pick(r *sched.Run) sched.ThreadID {
	sleeper := Worker(r, 0)
	if sleeper == nil || sleeper.Done() {
		return carryOn(r)
	}
	if sleeper.Position().Call == 0 {
		n.length = sleeper.Position().Step
	}
	kind, _ := sleeper.Next()
	counts := kind == sched.Update || !n.onlyUpdates
	if counts && n.awake == 0 && n.naps > 0 {
		n.doze(r.Thread(anyOther(n.Rand, r.Awake(), sleeper.ID)))
	}
	if n.rival != nil && n.rival != sleeper && n.rival.Awake() && n.rival.Position().Before(n.until) {
		r.Keep(n.until)
		return n.rival.ID
	}
	if n.rival = nil; !sleeper.Awake() {
		return anyOf(n.Rand, r.Awake())
	}
	if counts {
		n.awake--
	}
	if n.naps == 0 && sleeper.Position().Call > 0 {
		r.Keep(forEver)
	}
	return sleeper.ID
}

// doze starts a nap. The next often follows a single step, to mislead a check of what was just read.
func (n *Nap) doze(rival *sched.Thread) {
	const mostCalls, mostSteps = 5, 10
	n.naps, n.awake = n.naps-1, 1+n.Rand.IntN(2)*n.Rand.IntN(6)
	n.rival, n.until = rival, sched.Position{Call: rival.Position().Call + 1 + n.Rand.IntN(mostCalls)}
	if n.Deep {
		n.until = forEver
	} else if n.Rand.IntN(2) == 0 {
		n.until = sched.Position{Call: n.until.Call - 1, Step: 1 + n.Rand.IntN(mostSteps)}
	}
}
