// Package flawed is the code to break. The grader runs its own copy, so changing this one has no effect.
package flawed

import (
	"math"
	"sync/atomic"
)

type node struct {
	key  int
	next atomic.Pointer[node]
}

// List is a set of keys, in ascending order between two sentinels. It has no locks and no marks.
type List struct {
	head node
}

// New returns an empty set.
func New() *List {
	l := &List{}
	l.head.next.Store(&node{key: math.MaxInt})
	return l
}

// find returns the first node whose key is not below key, and the one before it.
func (l *List) find(key int) (pred, curr *node) {
	for pred = &l.head; ; pred = curr {
		if curr = pred.next.Load(); curr.key >= key {
			return pred, curr
		}
	}
}

// Add puts key in, and reports whether it was absent.
func (l *List) Add(key int) bool {
	for {
		pred, curr := l.find(key)
		if curr.key == key {
			return false
		}
		fresh := &node{key: key}
		fresh.next.Store(curr)
		if pred.next.CompareAndSwap(curr, fresh) {
			return true
		}
	}
}

// Remove takes key out, and reports whether it was present.
func (l *List) Remove(key int) bool {
	for {
		pred, curr := l.find(key)
		if curr.key != key {
			return false
		}
		succ := curr.next.Load()
		if pred.next.CompareAndSwap(curr, succ) {
			// Another update may have changed the link that was just copied. If so, carry it over.
			if now := curr.next.Load(); now != succ {
				pred.next.CompareAndSwap(succ, now)
			}
			return true
		}
	}
}

// Contains reports whether key is present.
func (l *List) Contains(key int) bool {
	_, curr := l.find(key)
	return curr.key == key
}
