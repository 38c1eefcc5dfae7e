package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Loser makes the first worker lose every race: before its steps, rivals complete whole calls.
// It finds retries that give up.
type Loser struct {
	Rand *rand.Rand

	onlyWrites bool // let the victim read in peace
	calls      int  // that a rival makes each time
	rival      *sched.Thread
	until      int  // the rival's calls when it has done enough
	served     bool // rivals have had their go before the victim's next step
}

// Begin implements [Strategy].
func (l *Loser) Begin() bool {
	*l = Loser{Rand: l.Rand, onlyWrites: l.Rand.IntN(3) > 0, calls: 1 + l.Rand.IntN(4)/3}
	return true
}

// Pick implements [Strategy].
func (l *Loser) Pick(r *sched.Run) sched.ThreadID {
	victim := Worker(r, 0)
	if victim == nil || victim.Done() {
		return carryOn(r)
	}
	kind, _ := victim.Next()
	if !l.served && victim.Position().Step > 0 && (kind.Writes() || !l.onlyWrites) {
		l.served = true
		l.rival = r.Thread(anyOther(l.Rand, r.Awake(), victim.ID))
		l.until = l.rival.Position().Call + l.calls
	}
	if l.rival != nil && l.rival != victim && l.rival.Awake() && l.rival.Position().Call < l.until {
		return l.rival.ID
	}
	l.rival, l.served = nil, false
	if !victim.Awake() {
		return anyOf(l.Rand, r.Awake())
	}
	return victim.ID
}
