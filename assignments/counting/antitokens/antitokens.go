// Package antitokens is a counting network that can count down too. Whenever no call is running,
// the output wires' counts of tokens less anti-tokens must have the step property.
// Use sync/atomic and no locks. The handout is ../README.md.
package antitokens

// Network is a counting network for any number of threads.
type Network struct {
	// TODO: start from your bitonic or your periodic network.
}

// New returns a network whose width is a power of two, 2 or more.
func New(width int) *Network {
	panic("TODO: implement New (as in the network that you start from)")
}

// Traverse leads a token from an input wire to an output wire. Both lie between 0 and width-1.
func (n *Network) Traverse(wire int) int {
	panic("TODO: implement Traverse (as in the network that you start from)")
}

// Antitraverse leads an anti-token from an input wire to an output wire. It may come before any token.
func (n *Network) Antitraverse(wire int) int {
	// A token has just left a balancer. Which way must an anti-token go, and what must it leave behind?
	panic("TODO: implement Antitraverse (about 8 new lines)")
}
