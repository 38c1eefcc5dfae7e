// Package clh is the queue lock of Craig, Landin and Hagersten. It must serve first come, first
// served, and cause no more cache misses on 64 cores than on 4.
// The handout is ../README.md.
package clh

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: the end of the queue, and what each thread must remember from Lock to Unlock.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (about 6 lines)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// Which single step both joins the queue and tells you who is ahead of you?
	panic("TODO: implement Lock (about 7 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	// Your successor may not look at your node for a long time. May you use it again?
	panic("TODO: implement Unlock (about 3 lines)")
}
