// Package atomicsrsw is an atomic register for one reader and one writer,
// built from lockstep/assignments/kit's RegularSRSW alone. Both methods must be wait-free.
// The handout is ../README.md.
package atomicsrsw

// Register holds an int. Thread 0 only writes it, and thread 1 only reads it.
type Register struct {
	// TODO: what goes into the base register, and what does each side remember?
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
	// How will the reader tell this value from an older one?
	panic("TODO: implement Write (2 lines)")
}
