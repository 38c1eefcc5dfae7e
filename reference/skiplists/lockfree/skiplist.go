// Package lockfree is the lock-free skip list of Fraser (2004), as Herlihy, Lev and Shavit give it.
package lockfree

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"lockstep/assignments/kit"
)

const maxHeight = 16

// Invariant: the set is the keys of the nodes that are in level 0 and not marked there. The other
// levels are only short cuts. A node is marked from the top down, and a marked link never changes.
type node struct {
	key  int
	next []kit.Marked[node] // by level
}

func newNode(key, height int) *node {
	return &node{key: key, next: make([]kit.Marked[node], height)}
}

func randomHeight() int { return min(1+bits.TrailingZeros64(rand.Uint64()), maxHeight) }

// SkipList is a set for any number of threads.
type SkipList struct {
	head *node
}

// New returns an empty set.
func New() *SkipList {
	head, tail := newNode(math.MinInt, maxHeight), newNode(math.MaxInt, maxHeight)
	for level := range maxHeight {
		head.next[level].Store(tail, false)
	}
	return &SkipList{head: head}
}

// Add puts key into the set, and reports whether it was absent before.
func (s *SkipList) Add(key int) bool {
	var w window
	fresh := newNode(key, randomHeight())
	for !s.find(key, &w) {
		if w.link(fresh, 0) { // Add linearizes here.
			s.raise(fresh, &w)
			return true
		}
	}
	return false
}

// raise links fresh into its upper levels, unless it is removed meanwhile.
func (s *SkipList) raise(fresh *node, w *window) {
	for level := 1; level < len(fresh.next); level++ {
		for !w.link(fresh, level) {
			if _, marked := fresh.next[level].Load(); marked {
				return
			}
			s.find(fresh.key, w)
		}
	}
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *SkipList) Remove(key int) bool {
	var w window
	if !s.find(key, &w) {
		return false
	}
	victim := w.succs[0]
	for level := len(victim.next) - 1; level > 0; level-- {
		victim.mark(level)
	}
	removed := victim.mark(0) // Remove linearizes here, at its own mark or just after a rival's.
	s.find(key, &w)
	return removed
}

// mark marks one link of n, and reports whether this call was the one that did.
func (n *node) mark(level int) bool {
	for {
		succ, marked := n.next[level].Load()
		if marked || n.next[level].CompareAndSwap(succ, succ, false, true) {
			return !marked
		}
	}
}

// Contains reports whether key is in the set. It steps over marked nodes, and writes nothing.
func (s *SkipList) Contains(key int) bool {
	pred, curr := s.head, s.head
	for level := maxHeight - 1; level >= 0; level-- {
		curr, _ = pred.next[level].Load()
		for {
			succ, marked := curr.next[level].Load()
			if !marked && curr.key >= key {
				break
			}
			if !marked {
				pred = curr
			}
			curr = succ
		}
	}
	return curr.key == key
}

// window has, for each level, nodes with pred.key < key <= succ.key. It may be out of date.
type window struct {
	preds, succs [maxHeight]*node
}

// link puts fresh into one level. It fails if the window has changed, or fresh is marked.
func (w *window) link(fresh *node, level int) bool {
	old, _ := fresh.next[level].Load()
	return fresh.next[level].CompareAndSwap(old, w.succs[level], false, false) &&
		w.preds[level].next[level].CompareAndSwap(w.succs[level], fresh, false, false)
}

// find fills in the window of key, and reports whether the key is there. It unlinks the marked
// nodes on its way.
func (s *SkipList) find(key int, w *window) bool {
	pred, level := s.head, maxHeight-1
	for level >= 0 {
		curr, _ := pred.next[level].Load()
		succ, marked := curr.next[level].Load()
		switch {
		case marked:
			if !pred.next[level].CompareAndSwap(curr, succ, false, false) {
				pred, level = s.head, maxHeight-1 // pred may have been removed too
			}
		case curr.key < key:
			pred = curr
		default:
			w.preds[level], w.succs[level] = pred, curr
			level--
		}
	}
	return w.succs[0].key == key
}
