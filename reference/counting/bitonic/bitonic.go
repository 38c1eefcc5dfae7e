// Package bitonic is the bitonic counting network of Aspnes, Herlihy and Shavit.
package bitonic

import (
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

// merger makes one step sequence of two, which come in on the two halves of its wires.
type merger struct {
	width int
	half  [2]*merger // nil at width 2
	layer []balancer
}

func newMerger(width int) *merger {
	m := &merger{width: width, layer: make([]balancer, width/2)}
	if width > 2 {
		m.half = [2]*merger{newMerger(width / 2), newMerger(width / 2)}
	}
	return m
}

func (m *merger) traverse(wire int) int {
	pair := 0
	if m.width > 2 {
		// Each half gets the even wires of one sequence and the odd wires of the other, so their
		// totals differ by at most one, which a single layer can mend.
		side := wire % 2
		if wire >= m.width/2 {
			side = 1 - side
		}
		pair = m.half[side].traverse(wire / 2)
	}
	return 2*pair + m.layer[pair].traverse()
}

// Network is two networks of half its width, followed by a merger.
type Network struct {
	width  int
	half   [2]*Network // nil at width 2
	merger *merger
}

// New returns a network whose width is a power of two, 2 or more.
func New(width int) *Network {
	n := &Network{width: width, merger: newMerger(width)}
	if width > 2 {
		n.half = [2]*Network{New(width / 2), New(width / 2)}
	}
	return n
}

// Traverse leads a token from an input wire to an output wire.
func (n *Network) Traverse(wire int) int {
	if half := n.width / 2; half > 1 {
		side := wire / half
		wire = side*half + n.half[side].Traverse(wire%half)
	}
	return n.merger.traverse(wire)
}
