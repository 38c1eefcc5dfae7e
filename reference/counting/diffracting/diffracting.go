// Package diffracting is a counter built from Shavit and Zemach's diffracting tree.
package diffracting

import (
	"math/rand/v2"
	"sync/atomic"

	"lockstep/assignments/kit"
)

const (
	width    = 8  // leaves of the tree
	patience = 16 // looks at a slot before a thread gives up waiting
)

// The states of a slot. Only the thread that made a slot waiting makes it empty again.
const (
	empty = iota
	waiting
	paired
)

// slot is a place in a prism, where two threads can meet.
type slot struct {
	state atomic.Int32
	_     kit.Pad
}

// meet gives two threads that meet the outputs 0 and 1, which the toggle would have given them too.
func (s *slot) meet() (output int, met bool) {
	if s.state.CompareAndSwap(waiting, paired) {
		return 1, true
	}
	if !s.state.CompareAndSwap(empty, waiting) {
		return 0, false
	}
	for i := 0; i < patience && s.state.Load() == waiting; i++ {
	}
	// A partner may come at the last moment, so leaving and looking must be one step.
	return 0, s.state.Swap(empty) == paired
}

// balancer is a toggle behind a prism.
type balancer struct {
	prism  []slot
	toggle atomic.Int64
	_      kit.Pad
}

func (b *balancer) traverse() int {
	if output, met := b.prism[rand.IntN(len(b.prism))].meet(); met {
		return output
	}
	return int((b.toggle.Add(1) - 1) & 1)
}

// Counter is a tree of balancers, whose leaf i hands out i, i+width, i+2·width and so on.
type Counter struct {
	// A token that has passed d balancers, whose outputs are the bits of wire, is at tree[2^d+wire].
	tree   [width]balancer
	leaves [width]struct {
		tokens atomic.Int64
		_      kit.Pad
	}
}

// New returns a counter for the threads 0 to n-1.
func New(n int) *Counter {
	c := new(Counter)
	for level := 1; level < width; level *= 2 {
		for wire := range level {
			c.tree[level+wire].prism = make([]slot, max(n/(8*level), 1))
		}
	}
	return c
}

// Next returns a number that no other call gets.
func (c *Counter) Next(id int) int {
	wire := 0
	for level := 1; level < width; level *= 2 {
		wire += level * c.tree[level+wire].traverse() // the root decides the lowest bit
	}
	return wire + width*int(c.leaves[wire].tokens.Add(1)-1)
}
