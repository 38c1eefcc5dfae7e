// Package lockfree is after Vechev and Yahav (2008): a key is in the set for as long as its node is
// linked, so Contains ignores marks. A mark only freezes a node's link. To be lock-free, an update
// unlinks a frozen node that is in its way. The marked references are made by hand.
package lockfree

import (
	"math"
	"sync/atomic"
)

type node struct {
	key  int
	link atomic.Pointer[link]
}

// A link never changes, and is never used twice.
type link struct {
	to     *node
	frozen bool
}

type Chain struct{ head *node }

func newNode(key int, next *node) *node {
	n := &node{key: key}
	n.link.Store(&link{to: next})
	return n
}

func New() *Chain { return &Chain{newNode(math.MinInt, newNode(math.MaxInt, nil))} }

func (c *Chain) Contains(key int) bool {
	n := c.head
	for n.key < key {
		n = n.link.Load().to
	}
	return n.key == key
}

// locate returns the last node with a smaller key, and the link that it had, which was not frozen.
func (c *Chain) locate(key int) (*node, *link) {
	pred, out := c.head, c.head.link.Load()
	for {
		onward := out.to.link.Load()
		switch {
		case onward.frozen:
			pred.link.CompareAndSwap(out, &link{to: onward.to})
			pred, out = c.head, c.head.link.Load()
		case out.to.key < key:
			pred, out = out.to, onward
		default:
			return pred, out
		}
	}
}

func (c *Chain) Add(key int) bool {
	pred, out := c.locate(key)
	if out.to.key == key {
		return false
	}
	return pred.link.CompareAndSwap(out, &link{to: newNode(key, out.to)}) || c.Add(key)
}

func (c *Chain) Remove(key int) bool {
	pred, out := c.locate(key)
	if out.to.key != key {
		return false
	}
	onward := out.to.link.Load()
	if onward.frozen || !out.to.link.CompareAndSwap(onward, &link{to: onward.to, frozen: true}) {
		return c.Remove(key)
	}
	// The removal takes effect when the node is unlinked, so it must be before the call returns.
	if !pred.link.CompareAndSwap(out, &link{to: onward.to}) {
		c.locate(key)
	}
	return true
}
