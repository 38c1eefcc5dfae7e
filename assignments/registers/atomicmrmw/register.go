// Package atomicmrmw is an atomic register for many readers and many writers,
// built from lockstep/assignments/kit's AtomicMRSW alone. Both methods must be wait-free.
// The handout is ../README.md.
package atomicmrmw

// Register holds an int. Every thread may read it and write it.
type Register struct {
	// TODO: each thread needs a place to write. What goes there beside the value?
}

// New returns a register that holds 0, for the threads with ids 0 to n-1.
func New(n int) *Register {
	panic("TODO: implement New")
}

// Read returns the value.
func (r *Register) Read(id int) int {
	panic("TODO: implement Read (about 8 lines)")
}

// Write sets the value to v.
func (r *Register) Write(id, v int) {
	// How does this write come to count as later than all that have ended?
	panic("TODO: implement Write (about 6 lines)")
}
