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
	notStores  bool // and fill in a new node, or a rival would undo its change before the victim's swap
	calls      int  // that a rival makes each time
	rival      *sched.Thread
	until      int  // the rival's calls when it has done enough
	served     bool // rivals have had their go before the victim's next step
}

// Begin implements [Strategy].
func (l *Loser) Begin() bool {
	peace := l.Rand.IntN(3)
	*l = Loser{Rand: l.Rand, onlyWrites: peace > 0, notStores: peace > 1, calls: 1 + l.Rand.IntN(4)/3}
	return true
}

// Pick implements [Strategy].
func (l *Loser) Pick(r *sched.Run) sched.ThreadID {
	victim := Worker(r, 0)
	if victim == nil || victim.Done() {
		return carryOn(r)
	}
	kind, _ := victim.Next()
	if !l.served && victim.Position().Step > 0 && (l.contests(kind) || !l.onlyWrites) {
		l.served = true
		l.rival = r.Thread(anyOther(l.Rand, r.Awake(), victim.ID))
		l.until = l.rival.Position().Call + l.calls
	}
	if l.rival != nil && l.rival != victim && l.rival.Awake() && l.rival.Position().Call < l.until {
		r.Keep(sched.Position{Call: l.until})
		return l.rival.ID
	}
	l.rival, l.served = nil, false
	if !victim.Awake() {
		return anyOf(l.Rand, r.Awake())
	}
	return victim.ID
}

func (l *Loser) contests(kind sched.Kind) bool {
	return kind.Writes() && (kind != sched.Store || !l.notStores)
}
