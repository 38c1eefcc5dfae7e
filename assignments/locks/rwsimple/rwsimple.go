// Package rwsimple is a readers-writers lock. Readers must be able to hold it together.
// The handout is ../README.md.
package rwsimple

// RWMutex lets in one writer or any number of readers, of the threads with ids 0 to n-1.
type RWMutex struct {
	// TODO: who is inside, a mutex that guards that, and a condition to wait on.
}

// New returns a free lock for n threads.
func New(n int) *RWMutex {
	panic("TODO: implement New (about 3 lines)")
}

// RLock returns when thread id holds the lock for reading.
func (m *RWMutex) RLock(id int) {
	// Whom must a reader wait for?
	panic("TODO: implement RLock (about 6 lines)")
}

// RUnlock ends thread id's reading.
func (m *RWMutex) RUnlock(id int) {
	// Which reader has to wake somebody?
	panic("TODO: implement RUnlock (about 6 lines)")
}

// Lock returns when thread id holds the lock for writing, alone.
func (m *RWMutex) Lock(id int) {
	// You have been woken. Is what you waited for still true?
	panic("TODO: implement Lock (about 6 lines)")
}

// Unlock ends thread id's writing.
func (m *RWMutex) Unlock(id int) {
	// How many of the waiters may be able to go on now?
	panic("TODO: implement Unlock (about 4 lines)")
}
