// Package filter is a lock for n threads, built from atomic Load and Store alone. It must give
// mutual exclusion and let no thread starve.
// The handout is ../README.md.
package filter

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: what becomes of Peterson's flags and victim when there are n-1 levels?
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Each level holds back one thread. Which one, and until when?
	panic("TODO: implement Lock (about 15 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
