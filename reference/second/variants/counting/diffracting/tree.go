// Package diffracting follows the textbook: a recursive tree as wide as there are threads, and
// prisms of exchangers that watch the clock.
package diffracting

import (
	"math/rand"
	"sync/atomic"
	"time"

	"lockstep/assignments/kit"
)

const duration = 20 * time.Microsecond

const (
	vacant = iota
	waiting
	busy
)

type exchanger struct{ slot kit.Stamped[int] }

func (e *exchanger) exchange(mine *int) (yours *int) {
	deadline := time.Now().Add(duration)
	for time.Now().Before(deadline) {
		switch item, stamp := e.slot.Load(); {
		case stamp == waiting && e.slot.CompareAndSwap(item, mine, waiting, busy):
			return item
		case stamp == vacant && e.slot.CompareAndSwap(item, mine, vacant, waiting):
			for stamp != busy && time.Now().Before(deadline) {
				_, stamp = e.slot.Load()
			}
			if e.slot.CompareAndSwap(mine, nil, waiting, vacant) {
				return nil
			}
			item, _ = e.slot.Load()
			e.slot.Store(nil, vacant)
			return item
		}
	}
	return nil
}

type tree struct {
	prism  []exchanger
	toggle atomic.Bool
	child  [2]*tree
}

func newTree(size int) *tree {
	if size == 1 {
		return nil
	}
	return &tree{prism: make([]exchanger, size), child: [2]*tree{newTree(size / 2), newTree(size / 2)}}
}

func (t *tree) north(id int) bool {
	if other := t.prism[rand.Intn(len(t.prism))].exchange(&id); other != nil {
		return id < *other
	}
	for {
		if south := t.toggle.Load(); t.toggle.CompareAndSwap(south, !south) {
			return !south
		}
	}
}

func (t *tree) traverse(id int) int {
	switch {
	case t == nil:
		return 0
	case t.north(id):
		return 2 * t.child[0].traverse(id)
	default:
		return 2*t.child[1].traverse(id) + 1
	}
}

type Counter struct {
	root   *tree
	counts []atomic.Int64
}

func New(n int) *Counter {
	width := 2
	for width < n {
		width *= 2
	}
	return &Counter{newTree(width), make([]atomic.Int64, width)}
}

func (c *Counter) Next(id int) int {
	wire := c.root.traverse(id)
	return int(c.counts[wire].Add(1)-1)*len(c.counts) + wire
}
