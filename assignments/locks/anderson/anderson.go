// Package anderson is an array-based queue lock. It must serve first come, first served, cause no
// more cache misses on 64 cores than on 4, and allocate nothing after New.
// The handout is ../README.md.
package anderson

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: the slots, a way to hand them out, and a note of which thread has which.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (about 4 lines)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// How does each waiter get a word, and a cache line, that no other waiter looks at?
	panic("TODO: implement Lock (about 6 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	// The array is a ring. What must the next user of your slot find in it?
	panic("TODO: implement Unlock (about 3 lines)")
}
