// Package dissemination is a barrier from atomic Load and Store alone, in which news of each
// arrival spreads like a rumour. A round must take ⌈log2 n⌉ stages, for every n.
// The handout is ../README.md.
package dissemination

// Barrier is a reusable barrier for the threads with ids 0 to n-1.
type Barrier struct {
	// TODO: which words does each thread listen to?
}

// New returns a barrier for n threads, where n is any number from 1 up.
func New(n int) *Barrier {
	panic("TODO: implement New (about 8 lines)")
}

// Await returns when all n threads have called it for this round.
func (b *Barrier) Await(id int) {
	// Your partner may be a whole round ahead of you. Can its next signal wipe out this one?
	panic("TODO: implement Await (about 12 lines)")
}
