// Package lazy is the lazy list of Heller, Herlihy, Luchangco, Moir, Scherer and Shavit (2005).
package lazy

import (
	"math"
	"sync"
	"sync/atomic"
)

// Invariant: every unmarked node is reachable, and the set is the keys of the unmarked nodes.
type node struct {
	key    int
	next   atomic.Pointer[node]
	marked atomic.Bool
	mu     sync.Mutex // held to write next or marked; both are read without it
}

// List is a set for any number of threads.
type List struct {
	head *node
}

// New returns an empty set.
func New() *List {
	head := &node{key: math.MinInt}
	head.next.Store(&node{key: math.MaxInt})
	return &List{head: head}
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	pred, curr := l.lockWindow(key)
	defer unlock(pred, curr)
	if curr.key == key {
		return false
	}
	fresh := &node{key: key}
	fresh.next.Store(curr)
	pred.next.Store(fresh)
	return true
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	pred, curr := l.lockWindow(key)
	defer unlock(pred, curr)
	if curr.key != key {
		return false
	}
	// Remove linearizes at the mark. The node keeps its next, for those who still stand on it.
	curr.marked.Store(true)
	pred.next.Store(curr.next.Load())
	return true
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	_, curr := l.find(key)
	return curr.key == key && !curr.marked.Load()
}

// find returns nodes with pred.key < key <= curr.key. Either may have been removed since.
func (l *List) find(key int) (pred, curr *node) {
	pred, curr = l.head, l.head.next.Load()
	for curr.key < key {
		pred, curr = curr, curr.next.Load()
	}
	return pred, curr
}

// lockWindow is like find, but the nodes are locked, in the list and next to each other.
func (l *List) lockWindow(key int) (pred, curr *node) {
	for {
		pred, curr = l.find(key)
		// Every thread locks in the order of the keys, so there is no deadlock.
		pred.mu.Lock()
		curr.mu.Lock()
		if !pred.marked.Load() && pred.next.Load() == curr {
			return pred, curr
		}
		unlock(pred, curr)
	}
}

func unlock(pred, curr *node) {
	curr.mu.Unlock()
	pred.mu.Unlock()
}
