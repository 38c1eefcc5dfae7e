// Package lockfree is the lock-free list of Harris (2001) and Michael (2002).
package lockfree

import (
	"math"

	"lockstep/assignments/kit"
)

// Invariant: the set is the keys of the unmarked nodes, which are all reachable. The mark in next
// belongs to this node, and once it is set, next never changes again.
type node struct {
	key  int
	next kit.Marked[node]
}

// List is a set for any number of threads.
type List struct {
	head *node
}

// New returns an empty set.
func New() *List {
	head := &node{key: math.MinInt}
	head.next.Store(&node{key: math.MaxInt}, false)
	return &List{head: head}
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	for {
		pred, curr := l.find(key)
		if curr.key == key {
			return false
		}
		fresh := &node{key: key}
		fresh.next.Store(curr, false)
		if pred.next.CompareAndSwap(curr, fresh, false, false) {
			return true
		}
	}
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	for {
		pred, curr := l.find(key)
		if curr.key != key {
			return false
		}
		// Remove linearizes at the mark. If the unlinking fails, a later find does it.
		succ, _ := curr.next.Load()
		if curr.next.CompareAndSwap(succ, succ, false, true) {
			pred.next.CompareAndSwap(curr, succ, false, false)
			return true
		}
	}
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	curr := l.head
	for curr.key < key {
		curr, _ = curr.next.Load()
	}
	_, marked := curr.next.Load()
	return curr.key == key && !marked
}

// find returns nodes with pred.key < key <= curr.key, and unlinks the marked ones on its way.
func (l *List) find(key int) (pred, curr *node) {
	pred = l.head
	for {
		curr, _ = pred.next.Load()
		succ, marked := curr.next.Load()
		switch {
		case marked:
			if !pred.next.CompareAndSwap(curr, succ, false, false) {
				pred = l.head // pred may have been removed too
			}
		case curr.key < key:
			pred = curr
		default:
			return pred, curr
		}
	}
}
