// Package tournament is a barrier from atomic Load and Store alone, in which threads play matches
// whose winners are fixed in advance. The critical path must be logarithmic.
// The handout is ../README.md.
package tournament

// Barrier is a reusable barrier for the threads with ids 0 to n-1.
type Barrier struct {
	// TODO: who waits for whom, and on which word?
}

// New returns a barrier for n threads, where n is any number from 1 up.
func New(n int) *Barrier {
	panic("TODO: implement New (about 5 lines)")
}

// Await returns when all n threads have called it for this round.
func (b *Barrier) Await(id int) {
	// The loser of a match reports to the winner and waits. What if a thread has no opponent?
	panic("TODO: implement Await (about 20 lines)")
}
