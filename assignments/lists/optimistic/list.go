// Package optimistic is a set of integers, kept as a sorted linked list with a lock in each node.
// A call searches without locks, and locks only the place that it has found. Keys lie strictly
// between math.MinInt and math.MaxInt. The handout is ../README.md.
package optimistic

// List is a set for any number of threads.
type List struct {
	// TODO: the first node. Which field of a node is read without holding its lock?
}

// New returns an empty set.
func New() *List {
	panic("TODO: implement New (about 3 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	// You hold the locks of two nodes. How do you know that they are still in the list?
	panic("TODO: implement Add (about 9 lines, and a search that all three methods can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	// Another thread stands on the node that you unlink. Where does it go next?
	panic("TODO: implement Remove (about 7 lines)")
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	panic("TODO: implement Contains (about 3 lines)")
}
