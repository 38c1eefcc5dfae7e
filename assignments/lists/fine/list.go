// Package fine is a set of integers, kept as a sorted linked list with a lock in each node. An
// update near the end of the list must not hold up one near its start. Keys lie strictly between
// math.MinInt and math.MaxInt. The handout is ../README.md.
package fine

// List is a set for any number of threads.
type List struct {
	// TODO: the first node. Which lock guards a node's next?
}

// New returns an empty set.
func New() *List {
	panic("TODO: implement New (about 2 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	// As you step from one node to the next, what keeps that one in the list?
	panic("TODO: implement Add (about 7 lines, and a search that all three methods can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	// Two threads remove neighbours. Which lock must both of them need?
	panic("TODO: implement Remove (about 7 lines)")
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	panic("TODO: implement Contains (about 3 lines)")
}
