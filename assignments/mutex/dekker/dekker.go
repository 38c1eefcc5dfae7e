// Package dekker is a lock for two threads, built from atomic Load and Store alone. It must give
// mutual exclusion and let no thread starve.
// The handout is ../README.md.
package dekker

// Mutex is a lock for the threads with ids 0 and 1.
type Mutex struct {
	// TODO: who is asking, and who has the right to insist?
}

// New returns a free lock. The number of threads, n, is always 2.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Both threads are asking. Which one withdraws, and when does it ask again?
	panic("TODO: implement Lock (about 12 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (2 lines)")
}
