// Package spinlock is a spin lock on the kit's words with orders. It uses acquire and release, and
// nothing stronger. The handout is ../README.md.
package spinlock

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: one kit.Word is enough.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock, and can see all that earlier holders wrote.
func (m *Mutex) Lock(id int) {
	// Which one step reads what the last holder left behind? What must the other steps order?
	panic("TODO: implement Lock (about 5 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	panic("TODO: implement Unlock (1 line)")
}
