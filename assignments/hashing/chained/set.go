// Package chained is a hash set with a fixed number of buckets, each a lock-free linked list.
// It never resizes.
// Keys run from 0 to 2³¹-1. The handout is ../README.md.
package chained

// Set is a hash set for any number of threads.
type Set struct {
	// TODO: the buckets. Does an empty one need a node?
}

// New returns an empty set with so many buckets. The capacity is a power of two, 2 or more.
func New(capacity int) *Set {
	panic("TODO: implement New (about 2 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	// The node that you link behind may be on its way out. What makes your swap fail then?
	panic("TODO: implement Add (about 12 lines, and 20 for a search that Remove can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	panic("TODO: implement Remove (about 12 lines)")
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	// Is every node that you can reach still in the set?
	panic("TODO: implement Contains (about 5 lines)")
}
