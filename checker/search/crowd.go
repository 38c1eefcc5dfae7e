package search

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/sched"
)

// Crowd lets every rival complete one call between two steps of the first worker. A call that
// reads several words then sees each from another moment, and all of them can change and change
// back before it looks again.
type Crowd struct {
	Rand *rand.Rand

	skips  int  // 1 in so many of the victim's steps go undisturbed
	mirror bool // each round of rivals goes in the reverse order of the last, as if to undo it
	rivals []rival
	going  int // index of the rival whose go it is
}

type rival struct {
	*sched.Thread
	until int // its calls when it has had its go
}

// Begin implements [Strategy].
func (c *Crowd) Begin() bool {
	c.skips, c.mirror, c.rivals, c.going = 2+c.Rand.IntN(4), c.Rand.IntN(3) > 0, c.rivals[:0], 0
	return true
}

// Pick implements [Strategy].
func (c *Crowd) Pick(r *sched.Run) sched.ThreadID {
	victim := Worker(r, 0)
	if victim == nil || victim.Done() {
		return carryOn(r)
	}
	for ; c.going < len(c.rivals); c.going++ {
		if t := c.rivals[c.going]; t.Awake() && t.Position().Call < t.until {
			r.Keep(sched.Position{Call: t.until})
			return t.ID
		}
	}
	if !victim.Awake() {
		return anyOf(c.Rand, r.Awake())
	}
	if c.Rand.IntN(c.skips) > 0 {
		c.lineUp(r)
	}
	return victim.ID
}

// lineUp has the rivals go after the step that the victim is about to take.
func (c *Crowd) lineUp(r *sched.Run) {
	if slices.Reverse(c.rivals); len(c.rivals) == 0 || !c.mirror {
		c.rivals = c.rivals[:0]
		for t := Worker(r, 1); t != nil; t = Worker(r, 1+len(c.rivals)) {
			c.rivals = slices.Insert(c.rivals, c.Rand.IntN(len(c.rivals)+1), rival{Thread: t})
		}
	}
	for i, t := range c.rivals {
		c.rivals[i].until = t.Position().Call + 1
	}
	c.going = 0
}
