// Package tree is a lock-free set: a search tree whose nodes never change, under one atomic root.
// The handout is ../README.md.
package tree

// Set holds keys that lie strictly between math.MinInt and math.MaxInt.
type Set struct {
	// TODO: the root.
}

// New returns an empty set.
func New() *Set {
	panic("TODO: implement New (1 line)")
}

// Add puts key in, and reports whether it was absent. It must be lock-free.
func (s *Set) Add(key int) bool {
	// Which nodes of the old tree can the new one share?
	panic("TODO: implement Add (about 20 lines, with helpers)")
}

// Remove takes key out, and reports whether it was present. It must be lock-free.
func (s *Set) Remove(key int) bool {
	// A node with two children makes way for its successor. Which nodes does that change?
	panic("TODO: implement Remove (about 30 lines, with helpers)")
}

// Contains reports whether key is present. It must be wait-free.
func (s *Set) Contains(key int) bool {
	panic("TODO: implement Contains (about 10 lines)")
}
