// Package stack is wait-free consensus for two threads, from registers and a kit.Stack.
// The handout is ../README.md.
package stack

// Protocol lets threads 0 and 1 agree on one value.
type Protocol struct {
	// TODO: a kit.Stack, and what else?
}

// New returns a protocol in which nobody has proposed yet. Here n is always 2.
func New(n int) *Protocol {
	panic("TODO: implement New (about 4 lines)")
}

// Decide proposes v and returns the decision. Each id calls it at most once.
func (p *Protocol) Decide(id, v int) int {
	// The stack can tell you that you have lost. How do you then know what has won?
	panic("TODO: implement Decide (about 5 lines)")
}
