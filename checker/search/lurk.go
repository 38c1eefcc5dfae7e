package search

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// Lurk holds a thread back when it is about to return to a word, until another has changed that
// word. It finds code that reads twice and expects the same, after Park and Sen's AtomFuzzer.
//
// Otherwise threads run by priority and switch only before a write or between calls, so that one
// can arrive late, when the others have already got into a rare state.
type Lurk struct {
	Rand *rand.Rand

	odds    [3]int // 1 in so many: back at a word, before a write, between calls
	ranks   priorities
	lurkers []*sched.Thread // the earliest first
	coin    coin
}

// Begin implements [Strategy].
func (l *Lurk) Begin() bool {
	l.odds = [3]int{2 + l.Rand.IntN(4), 3 + l.Rand.IntN(4), 2}
	l.ranks, l.lurkers, l.coin = l.ranks[:0], l.lurkers[:0], newCoin(l.Rand)
	return true
}

// Pick implements [Strategy].
func (l *Lurk) Pick(r *sched.Run) sched.ThreadID {
	l.ranks.fill(&l.coin, len(r.Threads()))
	if len(l.lurkers) > 0 {
		l.lurkers = slices.DeleteFunc(l.lurkers, func(t *sched.Thread) bool { return !t.Awake() || !t.Revisits() })
	}
	if t := r.Thread(r.Last()); t.Awake() {
		l.disturb(t)
	}
	best := Done
	for _, id := range r.Awake() {
		if (best == Done || l.ranks[id] > l.ranks[best]) && !slices.Contains(l.lurkers, r.Thread(id)) {
			best = id
		}
	}
	if best == Done {
		best = l.lurkers[0].ID
		l.lurkers = slices.Delete(l.lurkers, 0, 1)
	}
	return best
}

// disturb may make t lurk, or give it a new rank, before its next step.
func (l *Lurk) disturb(t *sched.Thread) {
	switch kind, _ := t.Next(); {
	case t.Revisits() && l.coin.below(l.odds[0]) == 0:
		l.lurkers = append(l.lurkers, t)
	case t.Position().Step == 0:
		if l.coin.below(l.odds[2]) == 0 {
			l.ranks[t.ID] = slices.Min(l.ranks) - 1
		}
	case kind.Writes() && l.coin.below(l.odds[1]) == 0:
		l.ranks[t.ID] = l.coin.below(topPriority)
	}
}
