// Package regularbool is Lamport's regular Boolean register (1986).
package regularbool

import "lockstep/assignments/kit"

// Register holds 0 or 1. It is written by thread 0 and read by the others.
type Register struct {
	bit  kit.SafeBoolMRSW
	last int // the writer's own
}

// New returns a register that holds 0.
func New(n int) *Register {
	return &Register{}
}

// Read returns the value.
func (r *Register) Read(id int) int {
	if r.bit.Read() {
		return 1
	}
	return 0
}

// Write sets the value. The bit flickers only when it changes, and then both values are right.
func (r *Register) Write(id, v int) {
	if v != r.last {
		r.bit.Write(v == 1)
		r.last = v
	}
}
