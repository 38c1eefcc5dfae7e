package search

import (
	"slices"

	"lockstep/checker/sched"
)

// Exhaustive tries every schedule with at most Bound preemptions, depth first, after Musuvathi
// and Qadeer's CHESS. Leaving a thread that has blocked, finished or begun to spin is free.
type Exhaustive struct {
	Bound int

	path        []fork
	depth       int
	preemptions int
	started     bool
}

type fork struct{ taken, ways int }

// Begin implements [Strategy]. It returns false once every schedule has been tried.
func (e *Exhaustive) Begin() bool {
	e.path = e.path[:e.depth]
	e.depth, e.preemptions = 0, 0
	if !e.started {
		e.started = true
		return true
	}
	for len(e.path) > 0 {
		last := &e.path[len(e.path)-1]
		if last.taken++; last.taken < last.ways {
			return true
		}
		e.path = e.path[:len(e.path)-1]
	}
	return false
}

// Pick implements [Strategy].
func (e *Exhaustive) Pick(r *sched.Run) sched.ThreadID {
	awake := r.Awake()
	running := slices.Index(awake, r.Last())
	if len(awake) == 1 || running >= 0 && e.preemptions == e.Bound {
		return carryOn(r)
	}
	if e.depth == len(e.path) {
		e.path = append(e.path, fork{ways: len(awake)})
	}
	taken := e.path[e.depth].taken
	e.depth++
	if running >= 0 && taken > 0 {
		e.preemptions++
	}
	return awake[(max(running, 0)+taken)%len(awake)]
}
