// Package waitfree makes any sequential object wait-free, from registers and kit.Consensus.
// The handout is ../README.md.
package waitfree

import "lockstep/assignments/kit"

// Object is a linearizable object for the threads with ids 0 to n-1.
type Object[Op, Result any] struct {
	// TODO: a log of operations, and a way to ask for help.
}

// New returns an object that starts in the state of initial, which is yours from now on.
func New[Op, Result any](n int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	panic("TODO: implement New (about 10 lines)")
}

// Apply performs op and returns its result. It must be wait-free.
func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	// This call may lose every round. Who else could propose its operation, and when?
	panic("TODO: implement Apply (about 30 lines, with helpers)")
}
