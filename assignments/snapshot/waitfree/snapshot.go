// Package waitfree is an atomic snapshot, built from atomic Load and Store alone.
// Both Update and Scan must be wait-free. The handout is ../README.md.
package waitfree

// Snapshot has one slot for each of the threads with ids 0 to n-1.
type Snapshot struct {
	// TODO: what does an update leave in its slot for the scans that it disturbs?
}

// New returns a snapshot whose n slots hold 0.
func New(n int) *Snapshot {
	panic("TODO: implement New (about 5 lines)")
}

// Update sets slot id to v. Only thread id calls it with that id.
func (s *Snapshot) Update(id, v int) {
	panic("TODO: implement Update (2 lines)")
}

// Scan returns the values that all slots held at one moment during the call.
func (s *Snapshot) Scan(id int) []int {
	// When is another thread's view sure to have been taken after this call began?
	panic("TODO: implement Scan (about 30 lines, with helpers)")
}
