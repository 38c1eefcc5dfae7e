// Package assign is wait-free consensus for two threads, from registers and a kit.Assign23.
// The handout is ../README.md.
package assign

// Protocol lets threads 0 and 1 agree on one value.
type Protocol struct {
	// TODO: a kit.Assign23, and what else?
}

// New returns a protocol in which nobody has proposed yet. Here n is always 2.
func New(n int) *Protocol {
	panic("TODO: implement New (1 line)")
}

// Decide proposes v and returns the decision. Each id calls it at most once.
func (p *Protocol) Decide(id, v int) int {
	// Both threads have written the field that they share. Whose mark is left in it?
	panic("TODO: implement Decide (about 8 lines)")
}
