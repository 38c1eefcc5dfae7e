// Package multibuffer is a register of eight words for one writer and n readers. Nobody waits, and
// nobody allocates. The handout is ../README.md.
package multibuffer

// Value is what the register holds.
type Value = [8]int

// Register is a linearizable register.
type Register struct {
	// TODO: n + 2 buffers, which of them is the latest, and which each reader is using.
}

// New returns a register of zeros, for readers with the ids 0 to n-1.
func New(n int) *Register {
	panic("TODO: implement New (about 3 lines)")
}

// Write sets the value. Only one thread at a time calls it.
func (r *Register) Write(v Value) {
	panic("TODO: implement Write (about 15 lines)")
}

// Read returns the value. Only one thread at a time calls it with any one id.
func (r *Register) Read(id int) Value {
	// You learn which buffer is the latest, and then say that you use it. What can happen in between?
	panic("TODO: implement Read (about 4 lines)")
}
