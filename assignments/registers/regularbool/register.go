// Package regularbool is a regular Boolean register for many readers and one writer,
// built from lockstep/assignments/kit's SafeBoolMRSW alone. Both methods must be wait-free.
// The handout is ../README.md.
package regularbool

// Register holds 0 or 1. Thread 0 only writes it, and the others only read it.
type Register struct {
	// TODO: one base register is enough. What may the writer keep to itself?
}

// New returns a register that holds 0, for the threads with ids 0 to n-1.
func New(n int) *Register {
	panic("TODO: implement New")
}

// Read returns the value.
func (r *Register) Read(id int) int {
	panic("TODO: implement Read (4 lines)")
}

// Write sets the value to v.
func (r *Register) Write(id, v int) {
	// When could a read that overlaps this call see a value that is neither the old nor the new?
	panic("TODO: implement Write (4 lines)")
}
