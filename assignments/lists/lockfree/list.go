// Package lockfree is a set of integers, kept as a sorted linked list without locks: a thread that
// stops in the middle of a call holds up nobody. Keys lie strictly between math.MinInt and
// math.MaxInt. The handout is ../README.md.
package lockfree

// List is a set for any number of threads.
type List struct {
	// TODO: the first node. A kit.Marked changes a pointer and a mark in one step.
}

// New returns an empty set.
func New() *List {
	panic("TODO: implement New (about 3 lines)")
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	// The node before your place is marked, and its remover has stopped. How do you get on?
	panic("TODO: implement Add (about 12 lines, and a search of about 18 that Remove can share)")
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	// Two threads remove the same key. Which single step decides who returns true?
	panic("TODO: implement Remove (about 12 lines)")
}

// Contains reports whether key is in the set. It must write nothing.
func (l *List) Contains(key int) bool {
	panic("TODO: implement Contains (about 6 lines)")
}
