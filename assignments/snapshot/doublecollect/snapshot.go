// Package doublecollect is an atomic snapshot, built from atomic Load and Store alone.
// Update must be wait-free, and Scan obstruction-free. The handout is ../README.md.
package doublecollect

// Snapshot has one slot for each of the threads with ids 0 to n-1.
type Snapshot struct {
	// TODO: what must a slot hold beside its value?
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
	// Values may repeat. How can two collects prove that nothing was written between them?
	panic("TODO: implement Scan (about 25 lines, with helpers)")
}
