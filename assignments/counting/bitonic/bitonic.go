// Package bitonic is the bitonic counting network. It must have the step property whenever no call
// is running, be lock-free, and be no deeper than the handout allows.
// Use sync/atomic and no locks. The handout is ../README.md.
package bitonic

// Network is a counting network for any number of threads.
type Network struct {
	// TODO: two networks of half the width, and a merger.
}

// New returns a network whose width is a power of two, 2 or more.
func New(width int) *Network {
	panic("TODO: implement New (about 6 lines, and as many for a merger's)")
}

// Traverse leads a token from an input wire to an output wire. Both lie between 0 and width-1.
func (n *Network) Traverse(wire int) int {
	// Each part numbers its wires from 0. Which of the merger's inputs is output i of the lower half?
	panic("TODO: implement Traverse (about 6 lines, and 15 for a merger and a balancer)")
}
