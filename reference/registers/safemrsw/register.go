// Package safemrsw is Lamport's safe register for many readers (1986).
package safemrsw

import "lockstep/assignments/kit"

// Register is written by thread 0 and read by the others.
type Register struct {
	copies []kit.SafeSRSW[int] // by reader
}

// New returns a register that holds 0.
func New(n int) *Register {
	return &Register{copies: make([]kit.SafeSRSW[int], n)}
}

// Read returns the value, or anything at all if it overlaps a Write.
func (r *Register) Read(id int) int {
	return r.copies[id].Read()
}

// Write sets the value.
func (r *Register) Write(id, v int) {
	for reader := 1; reader < len(r.copies); reader++ {
		r.copies[reader].Write(v)
	}
}
