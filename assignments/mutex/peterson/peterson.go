// Package peterson is a lock for two threads, built from atomic Load and Store alone. It must give
// mutual exclusion, let no thread starve, and serve first come, first served.
// The handout is ../README.md.
package peterson

// Mutex is a lock for the threads with ids 0 and 1.
type Mutex struct {
	// TODO: what must each thread be able to find out about the other?
}

// New returns a free lock. The number of threads, n, is always 2.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Both threads arrive at once and say so. What breaks the tie, and who wrote it last?
	panic("TODO: implement Lock (about 6 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
