// Package mcs is the queue lock of Mellor-Crummey and Scott. It must serve first come, first
// served, cause no more cache misses on 64 cores than on 4, and have each thread wait on its own node.
// The handout is ../README.md.
package mcs

// Mutex is a lock for the threads with ids 0 to n-1.
type Mutex struct {
	// TODO: the end of the queue, and a node for each thread.
}

// New returns a free lock for n threads.
func New(n int) *Mutex {
	panic("TODO: implement New (1 line)")
}

// Lock returns when thread id holds the lock.
func (m *Mutex) Lock(id int) {
	// You wait on your own node. How does the thread ahead of you find it, and when may it?
	panic("TODO: implement Lock (about 12 lines)")
}

// Unlock frees the lock, which thread id holds.
func (m *Mutex) Unlock(id int) {
	// Your node has no successor. Is nobody waiting, or has somebody just not told you yet?
	panic("TODO: implement Unlock (about 10 lines)")
}
