// Package lockfree makes any sequential object lock-free, from registers and kit.Consensus.
// The handout is ../README.md.
package lockfree

import "lockstep/assignments/kit"

// Object is a linearizable object for the threads with ids 0 to n-1.
type Object[Op, Result any] struct {
	// TODO: a log of operations, and a way to find its end.
}

// New returns an object that starts in the state of initial, which is yours from now on.
func New[Op, Result any](n int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	panic("TODO: implement New (about 7 lines)")
}

// Apply performs op and returns its result. It must be lock-free.
func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	// The winner of a round may stop for ever. What must the losers do to go on?
	panic("TODO: implement Apply (about 25 lines, with helpers)")
}
