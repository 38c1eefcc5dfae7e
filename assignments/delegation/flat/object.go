// Package flat makes any sequential object concurrent, by flat combining. The handout is ../README.md.
package flat

import "lockstep/assignments/kit"

// Object is a linearizable object for the threads with ids 0 to n-1.
type Object[Op, Result any] struct {
	// TODO: the sequential object, a lock, and a record for each thread's request.
}

// New returns an object that starts in the state of initial, which is yours from now on.
func New[Op, Result any](n int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	panic("TODO: implement New (1 line)")
}

// Apply performs op, or has another thread do so, and returns its result.
func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	// The combiner may have passed your record just before you filled it in. Who serves you then?
	panic("TODO: implement Apply (about 12 lines, and 8 to combine)")
}
