// Package cas is wait-free consensus for any number of threads, from compare-and-swap.
// The handout is ../README.md.
package cas

// Protocol lets the threads with ids 0 to n-1 agree on one value.
type Protocol struct {
	// TODO: every int may be proposed, so what stands for "undecided"?
}

// New returns a protocol in which nobody has proposed yet.
func New(n int) *Protocol {
	panic("TODO: implement New (1 line)")
}

// Decide proposes v and returns the decision. Each id calls it at most once.
func (p *Protocol) Decide(id, v int) int {
	// Why can a third thread learn the winner here, when after two Swaps it could not?
	panic("TODO: implement Decide (about 3 lines)")
}
