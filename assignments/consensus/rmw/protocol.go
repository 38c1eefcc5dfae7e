// Package rmw is wait-free consensus for two threads, from registers and Swap or Add.
// The handout is ../README.md.
package rmw

// Protocol lets threads 0 and 1 agree on one value.
type Protocol struct {
	// TODO: a word to race on, and what else?
}

// New returns a protocol in which nobody has proposed yet. Here n is always 2.
func New(n int) *Protocol {
	panic("TODO: implement New (1 line)")
}

// Decide proposes v and returns the decision. Each id calls it at most once.
func (p *Protocol) Decide(id, v int) int {
	// Which result of a Swap or an Add can only the first caller get?
	panic("TODO: implement Decide (about 5 lines)")
}
