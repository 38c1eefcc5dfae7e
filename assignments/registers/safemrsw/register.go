// Package safemrsw is a safe register for many readers and one writer,
// built from lockstep/assignments/kit's SafeSRSW alone. Both methods must be wait-free.
// The handout is ../README.md.
package safemrsw

// Register holds an int. Thread 0 only writes it, and the others only read it.
type Register struct {
	// TODO: a base register has one reader. How many do you need?
}

// New returns a register that holds 0, for the threads with ids 0 to n-1.
func New(n int) *Register {
	panic("TODO: implement New")
}

// Read returns the value.
func (r *Register) Read(id int) int {
	panic("TODO: implement Read (1 line)")
}

// Write sets the value to v.
func (r *Register) Write(id, v int) {
	// Who has to hear of the new value?
	panic("TODO: implement Write (3 lines)")
}
