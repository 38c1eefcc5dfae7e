// Package periodic is the periodic counting network of Aspnes, Herlihy and Shavit.
package periodic

import (
	"math/bits"
	"sync/atomic"

	"lockstep/assignments/kit"
)

// balancer sends tokens to its outputs 0 and 1 in turn.
type balancer struct {
	tokens atomic.Int64
	_      kit.Pad
}

func (b *balancer) traverse() int {
	return int((b.tokens.Add(1) - 1) & 1)
}

// block is a layer that joins each wire to its mirror image, followed by a block on each half.
type block struct {
	width int
	layer []balancer
	half  [2]*block // nil at width 2
}

func newBlock(width int) *block {
	b := &block{width: width, layer: make([]balancer, width/2)}
	if width > 2 {
		b.half = [2]*block{newBlock(width / 2), newBlock(width / 2)}
	}
	return b
}

func (b *block) traverse(wire int) int {
	upper := min(wire, b.width-1-wire)
	side := b.layer[upper].traverse()
	wire = [2]int{upper, b.width - 1 - upper}[side]
	if half := b.width / 2; half > 1 {
		wire = side*half + b.half[side].traverse(wire%half)
	}
	return wire
}

// Network is log2(width) blocks in a row.
type Network struct {
	blocks []*block
}

// New returns a network whose width is a power of two, 2 or more.
func New(width int) *Network {
	n := &Network{blocks: make([]*block, bits.TrailingZeros(uint(width)))}
	for i := range n.blocks {
		n.blocks[i] = newBlock(width)
	}
	return n
}

// Traverse leads a token from an input wire to an output wire.
func (n *Network) Traverse(wire int) int {
	for _, b := range n.blocks {
		wire = b.traverse(wire)
	}
	return wire
}
