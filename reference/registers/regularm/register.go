// Package regularm is Lamport's regular register with many values, in unary (1986).
package regularm

import "lockstep/assignments/kit"

// Register holds 0 to 7. It is written by thread 0 and read by the others.
type Register struct {
	bits [8]kit.RegularBoolMRSW // the value is the lowest that is set
}

// New returns a register that holds 0.
func New(n int) *Register {
	r := &Register{}
	r.bits[0].Write(true)
	return r
}

// Read returns the value.
func (r *Register) Read(id int) int {
	v := 0
	for !r.bits[v].Read() {
		v++
	}
	return v
}

// Write sets the value. It clears against the readers' direction, so one that finds a bit cleared
// has a set bit ahead of it, and no stale one on the way there.
func (r *Register) Write(id, v int) {
	r.bits[v].Write(true)
	for lower := v - 1; lower >= 0; lower-- {
		r.bits[lower].Write(false)
	}
}
