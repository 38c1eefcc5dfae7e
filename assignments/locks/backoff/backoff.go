// Package backoff is a spin lock with exponential backoff. On 64 cores it must cause far fewer
// cache misses than the test-and-test-and-set lock.
// The handout is ../README.md.
package backoff

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: the lock's word. Does the current delay belong here, or in the call?
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// You saw the lock free, and still lost it. What does that say about the number of rivals?
	panic("TODO: implement Lock (about 12 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
