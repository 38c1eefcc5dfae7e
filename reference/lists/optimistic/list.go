// Package optimistic is a sorted linked list that is searched without locks, and searched again
// once the place is locked.
package optimistic

import (
	"math"
	"sync"
	"sync/atomic"
)

// Invariant: from every node, removed or not, next leads to a larger key, so a search always ends.
type node struct {
	key  int
	next atomic.Pointer[node]
	mu   sync.Mutex // held to write next, which is read without it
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
	pred.next.Store(curr.next.Load())
	return true
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	pred, curr := l.lockWindow(key)
	defer unlock(pred, curr)
	return curr.key == key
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
		pred.mu.Lock()
		curr.mu.Lock()
		// Nobody can unlink a locked node, so one that a new search reaches is in the list.
		if p, c := l.find(key); p == pred && c == curr {
			return pred, curr
		}
		unlock(pred, curr)
	}
}

func unlock(pred, curr *node) {
	curr.mu.Unlock()
	pred.mu.Unlock()
}
