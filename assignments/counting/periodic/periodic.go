// Package periodic is the periodic counting network. It must have the step property whenever no
// call is running, be lock-free, and be no deeper than the handout allows.
// Use sync/atomic and no locks. The handout is ../README.md.
package periodic

// Network is a counting network for any number of threads.
type Network struct {
	// TODO: a row of blocks. They are wired alike; may they share their balancers?
}

// New returns a network whose width is a power of two, 2 or more.
func New(width int) *Network {
	panic("TODO: implement New (about 6 lines, and as many for a block's)")
}

// Traverse leads a token from an input wire to an output wire. Both lie between 0 and width-1.
func (n *Network) Traverse(wire int) int {
	// A balancer joins a wire to its mirror image. Which of the two is its output 0?
	panic("TODO: implement Traverse (about 4 lines, and 12 for a block and a balancer)")
}
