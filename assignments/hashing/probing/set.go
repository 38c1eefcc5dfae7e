// Package probing is a lock-free hash set that keeps its keys in one fixed array, and allocates
// nothing. Callers keep the keys present plus the threads within half the capacity.
// Keys run from 0 to 2³¹-1. The handout is ../README.md.
package probing

// Set is a hash set for any number of threads.
type Set struct {
	// TODO: the slots. What must one CompareAndSwap be able to see, besides the key?
}

// New returns an empty set with so many slots. The capacity is a power of two, 2 or more.
func New(capacity int) *Set {
	panic("TODO: implement New (about 2 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	// Two threads have put the same key into different slots. Who wins, if either may stop?
	panic("TODO: implement Add (about 50 lines with its helpers)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	panic("TODO: implement Remove (about 8 lines)")
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	// An empty slot no longer ends a search. What does?
	panic("TODO: implement Contains (about 6 lines)")
}
