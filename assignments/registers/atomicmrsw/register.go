// Package atomicmrsw is an atomic register for many readers and one writer,
// built from lockstep/assignments/kit's AtomicSRSW alone. Both methods must be wait-free.
// The handout is ../README.md.
package atomicmrsw

// Register holds an int. Thread 0 only writes it, and the others only read it.
type Register struct {
	// TODO: who needs a base register to tell whom?
}

// New returns a register that holds 0, for the threads with ids 0 to n-1.
func New(n int) *Register {
	panic("TODO: implement New")
}

// Read returns the value.
func (r *Register) Read(id int) int {
	panic("TODO: implement Read (about 12 lines)")
}

// Write sets the value to v.
func (r *Register) Write(id, v int) {
	// This call may stop when it has told only some readers. How do the others find out?
	panic("TODO: implement Write (4 lines)")
}
