package search

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// Halfway stops the first worker at one random step, has each rival run until it has just made a
// change, and leaves them all there while the worker finishes. It finds updates of several words
// whose halves different threads can see in different orders.
type Halfway struct {
	Rand *rand.Rand

	pause   int             // the victim's steps until it is stopped
	length  int             // its steps in this run, and so an estimate for the next
	rivals  []*sched.Thread // those that have yet to go
	changed int             // logical time after which a change ends the first one's go
}

// Begin implements [Strategy].
func (h *Halfway) Begin() bool {
	h.pause, h.length, h.rivals = 1+h.Rand.IntN(max(h.length, 4)), 0, h.rivals[:0]
	return true
}

// Pick implements [Strategy].
func (h *Halfway) Pick(r *sched.Run) sched.ThreadID {
	victim := Worker(r, 0)
	for ; len(h.rivals) > 0; h.rivals, h.changed = h.rivals[1:], r.Time() {
		if t := h.rivals[0]; t.Awake() && t.Call().LastWrite <= h.changed {
			return t.ID
		}
	}
	if victim == nil || !victim.Awake() {
		return carryOn(r)
	}
	if h.length++; h.length == h.pause {
		for t := Worker(r, 1); t != nil; t = Worker(r, 1+len(h.rivals)) {
			h.rivals = slices.Insert(h.rivals, h.Rand.IntN(len(h.rivals)+1), t)
		}
		h.changed = r.Time()
	}
	return victim.ID
}
