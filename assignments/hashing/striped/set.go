// Package striped is a hash set whose buckets share a fixed array of locks. Updates on different
// stripes must not wait for each other, and the table must grow with the keys.
// Keys run from 0 to 2³¹-1. The handout is ../README.md.
package striped

// Set is a hash set for any number of threads.
type Set struct {
	// TODO: the locks, the table and a count of the keys. Which lock guards the table itself?
}

// New returns an empty set with so many buckets at first. The capacity is a power of two, 2 or more.
func New(capacity int) *Set {
	panic("TODO: implement New (about 3 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	// Which locks do you hold when you decide to resize, and which when you do it?
	panic("TODO: implement Add (about 12 lines, and 15 to resize)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	panic("TODO: implement Remove (about 10 lines)")
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	// Can the table change between finding the bucket and taking its lock?
	panic("TODO: implement Contains (about 4 lines)")
}
