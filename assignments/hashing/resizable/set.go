// Package resizable is a lock-free hash set that keeps its keys in one array, and moves them
// to a new array when that gets crowded. It allocates nothing else.
// Keys run from 0 to 2³¹-1. The handout is ../README.md.
package resizable

// Set is a hash set for any number of threads.
type Set struct {
	// TODO: the current table. How does a slot show that it may no longer change?
}

// New returns an empty set with so many slots at first. The capacity is a power of two, 2 or more.
func New(capacity int) *Set {
	panic("TODO: implement New (about 3 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	// The thread that began a migration may never run again. Can you finish it?
	panic("TODO: implement Add (about 15 lines, and 50 for the table and its migration)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	panic("TODO: implement Remove (about 12 lines)")
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	// When is an answer from an old table still right?
	panic("TODO: implement Contains (about 4 lines)")
}
