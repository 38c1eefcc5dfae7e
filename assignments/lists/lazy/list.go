// Package lazy is a set of integers, kept as a sorted linked list with a lock in each node.
// Updates in different parts of the list must not wait for each other, and Contains waits for
// nobody. Keys lie strictly between math.MinInt and math.MaxInt. The handout is ../README.md.
package lazy

// List is a set for any number of threads.
type List struct {
	// TODO: the first node. Which fields of a node are read without holding its lock?
}

// New returns an empty set.
func New() *List {
	panic("TODO: implement New (about 3 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	// You search without locks, then lock. What may have changed in between?
	panic("TODO: implement Add (about 10 lines, and a search that Remove can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	// Another thread stands on the node that you unlink. How will it find out?
	panic("TODO: implement Remove (about 10 lines)")
}

// Contains reports whether key is in the set. It must end even if all other threads have stopped.
func (l *List) Contains(key int) bool {
	panic("TODO: implement Contains (about 5 lines)")
}
