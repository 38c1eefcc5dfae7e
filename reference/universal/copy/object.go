// Package copy makes any sequential object lock-free, after Herlihy's method for small objects (1993).
package copy

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// Object is a linearizable object. Invariant: a copy never changes once it has been current.
type Object[Op, Result any] struct {
	current atomic.Pointer[kit.Sequential[Op, Result]]
}

// New returns an object that starts in the state of initial.
func New[Op, Result any](_ int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	o := new(Object[Op, Result])
	o.current.Store(&initial)
	return o
}

// Apply performs op on a private copy, and linearizes at the swap that makes the copy current.
func (o *Object[Op, Result]) Apply(_ int, op Op) Result {
	for {
		old := o.current.Load()
		next := (*old).Clone()
		result := next.Apply(op)
		if o.current.CompareAndSwap(old, &next) {
			return result
		}
	}
}
