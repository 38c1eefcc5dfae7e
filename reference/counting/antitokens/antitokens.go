// Package antitokens is a bitonic counting network that also takes anti-tokens, after Shavit and
// Touitou, and Aiello and others.
package antitokens

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

type charge int64

const (
	token     charge = +1
	antitoken charge = -1
)

// balancer counts tokens less anti-tokens. The lowest bit is the next token's output, below zero too.
type balancer struct {
	count atomic.Int64
	_     kit.Pad
}

// traverse sends an anti-token after the latest token, and leaves that output to the next token.
func (b *balancer) traverse(c charge) int {
	count := b.count.Add(int64(c))
	if c == token {
		count--
	}
	return int(count & 1)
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

func (m *merger) traverse(wire int, c charge) int {
	pair := 0
	if m.width > 2 {
		side := wire % 2
		if wire >= m.width/2 {
			side = 1 - side
		}
		pair = m.half[side].traverse(wire/2, c)
	}
	return 2*pair + m.layer[pair].traverse(c)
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
func (n *Network) Traverse(wire int) int { return n.traverse(wire, token) }

// Antitraverse leads an anti-token from an input wire to an output wire.
func (n *Network) Antitraverse(wire int) int { return n.traverse(wire, antitoken) }

func (n *Network) traverse(wire int, c charge) int {
	if half := n.width / 2; half > 1 {
		side := wire / half
		wire = side*half + n.half[side].traverse(wire%half, c)
	}
	return n.merger.traverse(wire, c)
}
