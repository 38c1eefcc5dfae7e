// Package lazy is a set of integers, kept as a skip list with a lock in each node. Updates in
// different parts of it must not wait for each other, and Contains waits for nobody.
// Keys lie strictly between math.MinInt and math.MaxInt. The handout is ../README.md.
package lazy

// SkipList is a set for any number of threads.
type SkipList struct {
	// TODO: a head node of the greatest height. Which fields of a node are read without its lock?
}

// New returns an empty set.
func New() *SkipList {
	panic("TODO: implement New (about 5 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (s *SkipList) Add(key int) bool {
	// Linking a node takes a store for each level. At which moment does its key join the set?
	panic("TODO: implement Add (about 30 lines, and a search that Remove can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *SkipList) Remove(key int) bool {
	// One node may be the predecessor at several levels. How often do you lock it?
	panic("TODO: implement Remove (about 25 lines)")
}

// Contains reports whether key is in the set. It must end even if all other threads have stopped.
func (s *SkipList) Contains(key int) bool {
	panic("TODO: implement Contains (about 5 lines)")
}
