package search

import "lockstep/checker/sched"

// March gives the threads one step each, in turn, so that as many as can be are inside a call at once.
type March struct{}

// Begin implements [Strategy].
func (March) Begin() bool { return true }

// Pick implements [Strategy].
func (March) Pick(r *sched.Run) sched.ThreadID {
	awake := r.Awake()
	for _, id := range awake {
		if id > r.Last() {
			return id
		}
	}
	return awake[0]
}
