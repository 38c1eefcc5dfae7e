// Package rwfifo is a readers-writers lock that is fair to writers. Readers must be able to hold it
// together, but a stream of them must not keep a writer out.
// The handout is ../README.md.
package rwfifo

// RWMutex lets in one writer or any number of readers, of the threads with ids 0 to n-1.
type RWMutex struct {
	// TODO: who is inside and who wants to be, a mutex that guards that, and a condition to wait on.
}

// New returns a free lock for n threads.
func New(n int) *RWMutex {
	panic("TODO: implement New (about 3 lines)")
}

// RLock returns when thread id holds the lock for reading.
func (m *RWMutex) RLock(id int) {
	// Only readers are inside. When must you wait all the same?
	panic("TODO: implement RLock (about 6 lines)")
}

// RUnlock ends thread id's reading.
func (m *RWMutex) RUnlock(id int) {
	// Several threads wait, for different things. Will the right one wake?
	panic("TODO: implement RUnlock (about 6 lines)")
}

// Lock returns when thread id holds the lock for writing, alone.
func (m *RWMutex) Lock(id int) {
	// Shut the door first, then wait for the room to empty. What if another writer has shut it?
	panic("TODO: implement Lock (about 9 lines)")
}

// Unlock ends thread id's writing.
func (m *RWMutex) Unlock(id int) {
	// How many of the waiters may be able to go on now?
	panic("TODO: implement Unlock (about 4 lines)")
}
