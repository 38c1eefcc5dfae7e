package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Lenient is another strategy, except that in some runs a thread that seems to spin goes on for a
// few steps. It may only be reading one word several times on its way, and to set it aside there
// in every run would hide all the schedules in which it gets past first.
type Lenient struct {
	Strategy
	Rand *rand.Rand

	grace, left int // steps, for each turn and in this one
}

// Begin implements [Strategy].
func (l *Lenient) Begin() bool {
	l.grace = [...]int{0, 1, 2, 8}[l.Rand.IntN(4)]
	l.left = l.grace
	return l.Strategy.Begin()
}

// Pick implements [Strategy].
func (l *Lenient) Pick(r *sched.Run) sched.ThreadID {
	if t := r.Thread(r.Last()); !t.Awake() && t.Enabled() && l.left > 0 {
		l.left--
		return t.ID
	}
	id, left, grace := l.Strategy.Pick(r), l.left, l.grace
	if id != r.Last() { // on copies, this takes no branch
		left = grace
	}
	l.left = left
	return id
}
