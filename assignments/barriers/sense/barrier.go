// Package sense is a barrier around one shared counter. It must work round after round.
// The handout is ../README.md.
package sense

// Barrier is a reusable barrier for the threads with ids 0 to n-1.
type Barrier struct {
	// TODO: what counts the arrivals, and what do the waiters watch?
}

// New returns a barrier for n threads, where n is any number from 1 up.
func New(n int) *Barrier {
	panic("TODO: implement New (1 line)")
}

// Await returns when all n threads have called it for this round.
func (b *Barrier) Await(id int) {
	// A fast thread is back for the next round while a slow one has yet to see that this one is
	// over. What tells the two rounds apart?
	panic("TODO: implement Await (about 10 lines)")
}
