// Package fine is a sorted linked list that is locked hand over hand, after Bayer and Schkolnick (1977).
package fine

import (
	"math"
	"sync"
)

// Invariant: a node is unlinked only under its own lock and its predecessor's. So whoever holds a
// node's lock knows that the node and its successor stay in the list.
type node struct {
	key  int
	next *node
	mu   sync.Mutex // guards next
}

// List is a set for any number of threads.
type List struct {
	head *node
}

// New returns an empty set.
func New() *List {
	return &List{head: &node{key: math.MinInt, next: &node{key: math.MaxInt}}}
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	pred, curr := l.lockWindow(key)
	defer unlock(pred, curr)
	if curr.key == key {
		return false
	}
	pred.next = &node{key: key, next: curr}
	return true
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	pred, curr := l.lockWindow(key)
	defer unlock(pred, curr)
	if curr.key != key {
		return false
	}
	pred.next = curr.next
	return true
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	pred, curr := l.lockWindow(key)
	defer unlock(pred, curr)
	return curr.key == key
}

// lockWindow returns locked neighbours with pred.key < key <= curr.key. Every thread locks in the
// order of the keys, so there is no deadlock.
func (l *List) lockWindow(key int) (pred, curr *node) {
	pred = l.head
	pred.mu.Lock()
	curr = pred.next
	curr.mu.Lock()
	for curr.key < key {
		pred.mu.Unlock()
		pred, curr = curr, curr.next
		curr.mu.Lock()
	}
	return pred, curr
}

func unlock(pred, curr *node) {
	curr.mu.Unlock()
	pred.mu.Unlock()
}
