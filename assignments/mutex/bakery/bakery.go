// Package bakery is a lock for n threads, built from atomic Load and Store alone. It must give
// mutual exclusion, let no thread starve, and serve first come, first served.
// The handout is ../README.md.
package bakery

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: what does each thread show to the others?
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Two threads take the same number, and one is slow to write it down. Who goes first?
	panic("TODO: implement Lock (about 20 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
