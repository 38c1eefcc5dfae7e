// Package lazy has no tail sentinel, and its Add locks one node. Its Contains never reads the
// mark, which is right too: a removal then takes effect when its node is unlinked.
package lazy

import (
	"iter"
	"sync"
	"sync/atomic"
)

type link struct {
	sync.Mutex
	key  int
	gone bool // guarded by the lock
	next atomic.Pointer[link]
}

type Chain struct{ root link }

func New() *Chain { return new(Chain) }

// pairs yields each node with its successor, which is nil at the end.
func (c *Chain) pairs() iter.Seq2[*link, *link] {
	return func(yield func(before, at *link) bool) {
		for before := &c.root; before != nil; {
			at := before.next.Load()
			if !yield(before, at) {
				return
			}
			before = at
		}
	}
}

func (c *Chain) seek(key int) (before, at *link) {
	for before, at = range c.pairs() {
		if at != nil && at.key >= key {
			break
		}
	}
	return before, at
}

// hold returns with before locked.
func (c *Chain) hold(key int) (before, at *link) {
	before, at = c.seek(key)
	before.Lock()
	if before.gone || before.next.Load() != at {
		before.Unlock()
		return c.hold(key)
	}
	return before, at
}

func (l *link) has(key int) bool { return l != nil && l.key == key }

func (c *Chain) Contains(key int) bool {
	_, at := c.seek(key)
	return at.has(key)
}

func (c *Chain) Add(key int) bool {
	before, at := c.hold(key)
	defer before.Unlock()
	if at.has(key) {
		return false
	}
	fresh := &link{key: key}
	fresh.next.Store(at)
	before.next.Store(fresh)
	return true
}

func (c *Chain) Remove(key int) bool {
	before, at := c.hold(key)
	defer before.Unlock()
	if !at.has(key) {
		return false
	}
	at.Lock()
	defer at.Unlock()
	at.gone = true
	before.next.Store(at.next.Load())
	return true
}
