package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Interrupt stops the first worker next to its writes, and lets the others make whole calls there.
// Unlike [Ambush] it never switches during a search, however long, and seldom disturbs a rival.
type Interrupt struct {
	Rand *rand.Rand

	odds  int // 1 in so many, next to a write of the first worker's
	wrote bool
}

// Begin implements [Strategy].
func (s *Interrupt) Begin() bool {
	s.odds, s.wrote = 2+s.Rand.IntN(2<<s.Rand.IntN(3)), false
	return true
}

// Pick implements [Strategy].
func (s *Interrupt) Pick(r *sched.Run) sched.ThreadID {
	const betweenCalls, rivalWrite = 10, 48
	t, victim := r.Thread(r.Last()), Worker(r, 0)
	odds := 0
	switch {
	case t.Role == sched.Main && victim != nil:
		t = victim
	case t == victim && (s.wrote || publishes(t)):
		odds = s.odds
	case t.Position().Step == 0:
		odds = betweenCalls
	case s.wrote:
		odds = rivalWrite
	}
	if !t.Awake() || odds > 0 && s.Rand.IntN(odds) == 0 {
		t = r.Thread(anyOther(s.Rand, r.Awake(), t.ID))
	}
	s.wrote = publishes(t)
	return t.ID
}

// publishes reports whether t is about to write. A store to a word that it has not looked at does
// not count, since that is how a node is filled in before anybody can see it.
func publishes(t *sched.Thread) bool {
	kind, _ := t.Next()
	return kind.Writes() && (kind != sched.Store || t.Knows())
}
