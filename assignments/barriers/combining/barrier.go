// Package combining is a barrier whose threads meet in small groups, the last of each going on to
// the next level. No word may be hot, and the critical path must be logarithmic.
// The handout is ../README.md.
package combining

// Barrier is a reusable barrier for the threads with ids 0 to n-1.
type Barrier struct {
	// TODO: a tree of small barriers. Where does each thread start?
}

// New returns a barrier for n threads, where n is any number from 1 up.
func New(n int) *Barrier {
	panic("TODO: implement New (about 20 lines)")
}

// Await returns when all n threads have called it for this round.
func (b *Barrier) Await(id int) {
	// The last thread to reach a node speaks for all that came before. What must it do before it
	// lets them go?
	panic("TODO: implement Await (about 15 lines)")
}
