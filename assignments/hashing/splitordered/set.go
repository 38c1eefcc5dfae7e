// Package splitordered is a lock-free hash set that grows without moving a key: one list, sorted
// by reversed bits, and buckets that are shortcuts into it.
// Keys run from 0 to 2³¹-1. The handout is ../README.md.
package splitordered

// Set is a hash set for any number of threads.
type Set struct {
	// TODO: the buckets, how many are in use, and a count of the keys. How will you make room for
	// more buckets without a lock?
}

// New returns an empty set with so many buckets at first. The capacity is a power of two, 2 or more.
func New(capacity int) *Set {
	panic("TODO: implement New (about 5 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	// Two threads find the same bucket without a sentinel. Which node must both end up with?
	panic("TODO: implement Add (about 10 lines, 30 for the buckets and 50 for the list)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	panic("TODO: implement Remove (about 6 lines)")
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	// The number of buckets doubles just after you have read it. Do you still find the key?
	panic("TODO: implement Contains (about 2 lines)")
}
