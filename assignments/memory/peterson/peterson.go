// Package peterson is Peterson's lock for memory that buffers stores. It uses the kit's words with
// orders: loads, stores and fences. The handout is ../README.md.
package peterson

// Mutex is a lock for the threads with ids 0 and 1.
type Mutex struct {
	// TODO: the flags and the victim, each a kit.Word.
}

// New returns a free lock. The number of threads, n, is always 2.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock, and can see all that earlier holders wrote.
func (m *Mutex) Lock(id int) {
	// The textbook's proof says "this write comes before that step" twice. Where?
	panic("TODO: implement Lock (about 8 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
