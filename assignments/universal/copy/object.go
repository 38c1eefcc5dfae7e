// Package copy makes any sequential object lock-free, by copying it.
// The handout is ../README.md.
package copy

import "lockstep/assignments/kit"

// Object is a linearizable object for the threads with ids 0 to n-1.
type Object[Op, Result any] struct {
	// TODO: one word that says which copy is the current one.
}

// New returns an object that starts in the state of initial, which is yours from now on.
func New[Op, Result any](n int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	panic("TODO: implement New (3 lines)")
}

// Apply performs op and returns its result. It must be lock-free.
func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	// Which copies may this call change, and until when?
	panic("TODO: implement Apply (about 8 lines)")
}
