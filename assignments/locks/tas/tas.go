// Package tas is the test-and-set lock. It must give mutual exclusion and never deadlock.
// The handout is ../README.md.
package tas

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: one word is enough, however many threads there are.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Which single step both takes the lock and tells you whether it was free?
	panic("TODO: implement Lock (about 3 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
