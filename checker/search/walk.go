package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Walk switches to a random thread with some probability at every step. The probability changes
// from run to run, since some bugs need threads in lock-step and others need long turns.
type Walk struct {
	Rand *rand.Rand

	meanTurn int // in steps
	coin     coin
}

// Begin implements [Strategy].
func (w *Walk) Begin() bool {
	w.meanTurn, w.coin = [...]int{1, 2, 3, 5, 8, 16}[w.Rand.IntN(6)], newCoin(w.Rand)
	return true
}

// Pick implements [Strategy].
func (w *Walk) Pick(r *sched.Run) sched.ThreadID {
	if r.Thread(r.Last()).Awake() && w.coin.below(w.meanTurn) > 0 {
		return r.Last()
	}
	return anyOf(w.Rand, r.Awake())
}

func anyOf(random *rand.Rand, threads []sched.ThreadID) sched.ThreadID {
	if len(threads) == 1 {
		return threads[0]
	}
	return threads[random.IntN(len(threads))]
}

// anyOther prefers a thread other than avoid.
func anyOther(random *rand.Rand, threads []sched.ThreadID, avoid sched.ThreadID) sched.ThreadID {
	for {
		if id := anyOf(random, threads); id != avoid || len(threads) == 1 {
			return id
		}
	}
}
