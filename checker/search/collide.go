package search

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// LongestWait is how many steps of one run [Collide] lets threads spend on sitting out their waits.
const LongestWait = 5_000

// Collide is an [Ambush] for calls that meet. It lines them up at their first read-modify-write, so
// that all but one lose and turn to each other. And it lets a waiter sit out its wait while a partner
// is on the way, where other strategies would set it aside as spinning until the partner had come.
type Collide struct {
	Rand *rand.Rand

	ambush  Ambush
	coin    coin
	odds    int                    // 1 in so many, at each step, that a wait runs out
	updated map[sched.ThreadID]int // how many of a thread's calls are past their first read-modify-write
	waiter  *sched.Thread          // is sitting out its wait
	call    int                    // of the waiter
	left    int                    // of LongestWait
}

// Begin implements [Strategy].
func (c *Collide) Begin() bool {
	if c.updated == nil {
		c.updated = map[sched.ThreadID]int{}
	}
	clear(c.updated)
	c.ambush.Rand, c.coin, c.odds = c.Rand, newCoin(c.Rand), 2<<c.Rand.IntN(4)
	c.waiter, c.left = nil, LongestWait
	return c.ambush.Begin()
}

// Pick implements [Strategy].
func (c *Collide) Pick(r *sched.Run) sched.ThreadID {
	if t := c.impatient(r); t != nil {
		c.left--
		return t.ID
	}
	t := r.Thread(c.ambush.Pick(r))
	if c.isFresh(t) && updates(t) {
		late := func(id sched.ThreadID) bool { return c.isFresh(r.Thread(id)) && !updates(r.Thread(id)) }
		if i := slices.IndexFunc(r.Awake(), late); i >= 0 {
			return r.Awake()[i]
		}
		t = r.Thread(anyOf(c.Rand, r.Awake()))
	}
	if updates(t) {
		c.updated[t.ID] = t.Position().Call + 1
	}
	return t.ID
}

// impatient gives the waiter, until it is about to write or has returned. Now and then it makes a
// spinning thread the waiter.
func (c *Collide) impatient(r *sched.Run) *sched.Thread {
	if c.left == 0 {
		return nil
	}
	if t := c.waiter; t != nil && t.Enabled() && t.Position().Call == c.call {
		if kind, _ := t.Next(); !kind.Writes() {
			return t
		}
	}
	c.waiter = nil
	if len(r.Awake()) < len(r.Enabled()) && c.coin.below(c.odds) == 0 {
		for c.waiter == nil || c.waiter.Awake() {
			c.waiter = r.Thread(anyOf(c.Rand, r.Enabled()))
		}
		c.call = c.waiter.Position().Call
	}
	return c.waiter
}

// isFresh reports whether t's call has yet to make a read-modify-write.
func (c *Collide) isFresh(t *sched.Thread) bool { return c.updated[t.ID] <= t.Position().Call }

func updates(t *sched.Thread) bool {
	kind, _ := t.Next()
	return kind == sched.Update
}
