package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Ambush switches where lock-free code is most exposed: just before a write, when what the
// thread has read may go stale, and just after one, when its update is half done. The others
// then get whole calls in, which is what it takes for a value or a node to come back.
type Ambush struct {
	Rand *rand.Rand

	odds  [3]int // 1 in so many: next to a write, between calls, elsewhere
	wrote bool
	coin  coin
}

// Begin implements [Strategy].
func (a *Ambush) Begin() bool {
	a.odds = [3]int{2 + a.Rand.IntN(6), 2 + a.Rand.IntN(6), 8 << a.Rand.IntN(3)}
	a.wrote, a.coin = false, newCoin(a.Rand)
	return true
}

// Pick implements [Strategy].
func (a *Ambush) Pick(r *sched.Run) sched.ThreadID {
	t := r.Thread(r.Last())
	kind, _ := t.Next()
	odds := a.odds[2]
	if t.Position().Step == 0 {
		odds = a.odds[1]
	} else if kind.Writes() || a.wrote {
		odds = a.odds[0]
	}
	if !t.Awake() || a.coin.below(odds) == 0 {
		t = r.Thread(anyOther(a.Rand, r.Awake(), t.ID))
		kind, _ = t.Next()
	}
	a.wrote = kind.Writes()
	return t.ID
}
