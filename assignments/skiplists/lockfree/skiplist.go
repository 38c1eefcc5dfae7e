// Package lockfree is a set of integers, kept as a skip list that uses no locks.
// Keys lie strictly between math.MinInt and math.MaxInt. The handout is ../README.md.
package lockfree

// SkipList is a set for any number of threads.
type SkipList struct {
	// TODO: a head node of the greatest height. Where does a node keep its marks?
}

// New returns an empty set.
func New() *SkipList {
	panic("TODO: implement New (about 5 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (s *SkipList) Add(key int) bool {
	// Another thread may remove your node while you are still linking its upper levels.
	panic("TODO: implement Add (about 30 lines, and a search that Remove can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *SkipList) Remove(key int) bool {
	// Two threads mark the levels of the same node. Which of them has removed the key?
	panic("TODO: implement Remove (about 25 lines)")
}

// Contains reports whether key is in the set. It must end even if all other threads have stopped.
func (s *SkipList) Contains(key int) bool {
	panic("TODO: implement Contains (about 15 lines)")
}
