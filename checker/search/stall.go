package search

import (
	"math/rand/v2"

	"lockstep/checker/sched"
)

// Stall freezes one thread at a random moment and lets the others wait for it, spinning for up
// to Steps steps. It finds waits that give up.
type Stall struct {
	Rand  *rand.Rand
	Steps int

	walk    Walk
	lead    int // steps before the freeze
	frozen  sched.ThreadID
	spinner sched.ThreadID
	left    int // of the spinning
}

// Begin implements [Strategy].
func (s *Stall) Begin() bool {
	s.walk.Rand = s.Rand
	s.lead, s.frozen, s.spinner, s.left = 1+s.Rand.IntN(4<<s.Rand.IntN(4)), Done, Done, s.Steps
	return s.walk.Begin()
}

// Pick implements [Strategy].
func (s *Stall) Pick(r *sched.Run) sched.ThreadID {
	if s.lead--; s.lead >= 0 || s.left <= 0 || r.QuietWork() > 4*s.Steps {
		return s.walk.Pick(r)
	}
	if s.frozen == Done {
		s.frozen = r.Last()
	}
	if t := r.Thread(r.Last()); t.ID != s.frozen && t.Awake() {
		r.Keep(forEver)
		return t.ID
	}
	if id := anyOther(s.Rand, r.Awake(), s.frozen); id != s.frozen {
		return id
	}
	// One spinner gets all the steps, or none would count far enough.
	if s.spinner == Done || !r.Thread(s.spinner).Enabled() {
		s.spinner = anyOther(s.Rand, r.Enabled(), s.frozen)
	}
	if s.left--; s.spinner == s.frozen {
		s.left = 0
	}
	return s.spinner
}
