// Package coarse is a set of integers, kept as a sorted linked list behind one lock. Keys lie
// strictly between math.MinInt and math.MaxInt. The handout is ../README.md.
package coarse

// List is a set for any number of threads.
type List struct {
	// TODO: a lock and the first node. Which special cases do two sentinels save you?
}

// New returns an empty set.
func New() *List {
	panic("TODO: implement New (about 2 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	panic("TODO: implement Add (about 8 lines, and a search that all three methods can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	panic("TODO: implement Remove (about 8 lines)")
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	// It changes nothing. Does it need the lock?
	panic("TODO: implement Contains (about 4 lines)")
}
