// Package static is a barrier in which each thread has a node of a tree to itself. No word may be
// hot, the critical path must be logarithmic, and a round's misses must be linear in n.
// The handout is ../README.md.
package static

// Barrier is a reusable barrier for the threads with ids 0 to n-1.
type Barrier struct {
	// TODO: a node for each thread. How does it learn that its children have arrived?
}

// New returns a barrier for n threads, where n is any number from 1 up.
func New(n int) *Barrier {
	panic("TODO: implement New (about 8 lines)")
}

// Await returns when all n threads have called it for this round.
func (b *Barrier) Await(id int) {
	// A thread reports to its parent once its whole subtree is there. When is it safe to get its
	// own node ready for the next round?
	panic("TODO: implement Await (about 15 lines)")
}
