// Package regularm is a regular eight-valued register for many readers and one writer,
// built from lockstep/assignments/kit's RegularBoolMRSW alone. Both methods must be wait-free.
// The handout is ../README.md.
package regularm

// Register holds a number from 0 to 7. Thread 0 only writes it, and the others only read it.
type Register struct {
	// TODO: a bit for each value. Which one counts when several are set?
}

// New returns a register that holds 0, for the threads with ids 0 to n-1.
func New(n int) *Register {
	panic("TODO: implement New")
}

// Read returns the value.
func (r *Register) Read(id int) int {
	panic("TODO: implement Read (about 6 lines)")
}

// Write sets the value to v.
func (r *Register) Write(id, v int) {
	// In which order must the bits change, so that a reader halfway along still finds a good one?
	panic("TODO: implement Write (4 lines)")
}
