// Package reentrant is a lock that its holder may take again, and whose waiters sleep. The handout
// is ../README.md.
package reentrant

// Lock lets in one thread at a time.
type Lock struct {
	// TODO: who holds it, and how many times? What guards those two?
}

// New makes a lock for threads with the ids 0 to n-1.
func New(n int) *Lock {
	panic("TODO: implement New (about 3 lines)")
}

// Lock sleeps while another thread holds the lock. For the holder, it returns at once.
func (l *Lock) Lock(id int) {
	// You have been woken because the lock was free. Is it still?
	panic("TODO: implement Lock (about 7 lines)")
}

// Unlock undoes the caller's latest Lock. The lock is free once all of them are undone.
func (l *Lock) Unlock(id int) {
	panic("TODO: implement Unlock (about 6 lines)")
}
