// Package ttas is the test-and-test-and-set lock. While the lock is held, its waiters must cause
// no cache misses.
// The handout is ../README.md.
package ttas

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: the same word as in the test-and-set lock will do.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Which operations can a core repeat without leaving its own cache?
	panic("TODO: implement Lock (about 8 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
