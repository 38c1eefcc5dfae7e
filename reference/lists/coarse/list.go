// Package coarse is a sorted linked list behind one lock.
package coarse

import (
	"math"
	"sync"
)

type node struct {
	key  int
	next *node
}

// List is a set for any number of threads.
type List struct {
	mu   sync.Mutex // guards every node, so a call linearizes anywhere while it holds it
	head *node
}

// New returns an empty set.
func New() *List {
	return &List{head: &node{key: math.MinInt, next: &node{key: math.MaxInt}}}
}

// Add puts key into the set, and reports whether it was absent before.
func (l *List) Add(key int) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	pred, curr := l.find(key)
	if curr.key == key {
		return false
	}
	pred.next = &node{key: key, next: curr}
	return true
}

// Remove takes key out of the set, and reports whether it was present before.
func (l *List) Remove(key int) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	pred, curr := l.find(key)
	if curr.key != key {
		return false
	}
	pred.next = curr.next
	return true
}

// Contains reports whether key is in the set.
func (l *List) Contains(key int) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	_, curr := l.find(key)
	return curr.key == key
}

// find returns neighbours with pred.key < key <= curr.key.
func (l *List) find(key int) (pred, curr *node) {
	pred, curr = l.head, l.head.next
	for curr.key < key {
		pred, curr = curr, curr.next
	}
	return pred, curr
}
