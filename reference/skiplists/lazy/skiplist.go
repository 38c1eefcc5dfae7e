// Package lazy is the lazy skip list of Herlihy, Lev, Luchangco and Shavit (2007).
package lazy

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
)

const maxHeight = 16

// Invariant: the set is the keys of the nodes that are linked and not marked. Each level is a
// sorted list, and a node that is in one level is in all below it.
type node struct {
	key    int
	next   []atomic.Pointer[node] // by level
	linked atomic.Bool            // at every level of its height
	marked atomic.Bool
	mu     sync.Mutex // held to write next or marked; both are read without it
}

func newNode(key, height int) *node {
	return &node{key: key, next: make([]atomic.Pointer[node], height)}
}

func randomHeight() int {
	height := 1
	for height < maxHeight && rand.IntN(2) == 0 {
		height++
	}
	return height
}

// SkipList is a set for any number of threads.
type SkipList struct {
	head *node
}

// New returns an empty set.
func New() *SkipList {
	head, tail := newNode(math.MinInt, maxHeight), newNode(math.MaxInt, 0)
	for level := range maxHeight {
		head.next[level].Store(tail)
	}
	return &SkipList{head: head}
}

// Add puts key into the set, and reports whether it was absent before.
func (s *SkipList) Add(key int) bool {
	var w window
	fresh := newNode(key, randomHeight())
	for {
		found := s.find(key, &w)
		if found == nil && w.insert(fresh) {
			return true
		}
		if found != nil && !found.marked.Load() {
			for !found.linked.Load() { // the key is not in the set before that
			}
			return false
		}
	}
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *SkipList) Remove(key int) bool {
	var w window
	victim := s.find(key, &w)
	if victim == nil || !victim.linked.Load() {
		return false
	}
	victim.mu.Lock()
	defer victim.mu.Unlock()
	if victim.marked.Load() {
		return false
	}
	victim.marked.Store(true) // Remove linearizes here.
	for !w.unlink(victim) {
		s.find(key, &w)
	}
	return true
}

// Contains reports whether key is in the set.
func (s *SkipList) Contains(key int) bool {
	var w window
	found := s.find(key, &w)
	return found != nil && found.linked.Load() && !found.marked.Load()
}

// window has, for each level, nodes with pred.key < key <= succ.key. It may be out of date.
type window struct {
	preds, succs [maxHeight]*node
}

// find fills in the window of key, and returns the node with that key if it met one.
func (s *SkipList) find(key int, w *window) (found *node) {
	pred := s.head
	for level := maxHeight - 1; level >= 0; level-- {
		succ := pred.next[level].Load()
		for succ.key < key {
			pred, succ = succ, succ.next[level].Load()
		}
		if succ.key == key {
			found = succ
		}
		w.preds[level], w.succs[level] = pred, succ
	}
	return found
}

// insert links fresh in, unless the window has changed.
func (w *window) insert(fresh *node) bool {
	w.forEachPred(len(fresh.next), (*sync.Mutex).Lock)
	defer w.forEachPred(len(fresh.next), (*sync.Mutex).Unlock)
	for level := range fresh.next {
		if !w.leadsTo(level, w.succs[level]) {
			return false
		}
		fresh.next[level].Store(w.succs[level])
	}
	for level := range fresh.next {
		w.preds[level].next[level].Store(fresh)
	}
	fresh.linked.Store(true) // Add linearizes here.
	return true
}

// unlink takes victim out, unless the window has changed.
func (w *window) unlink(victim *node) bool {
	w.forEachPred(len(victim.next), (*sync.Mutex).Lock)
	defer w.forEachPred(len(victim.next), (*sync.Mutex).Unlock)
	for level := range victim.next {
		if !w.leadsTo(level, victim) {
			return false
		}
	}
	for level := range slices.Backward(w.preds[:len(victim.next)]) {
		w.preds[level].next[level].Store(victim.next[level].Load())
	}
	return true
}

func (w *window) leadsTo(level int, succ *node) bool {
	return !w.preds[level].marked.Load() && w.preds[level].next[level].Load() == succ
}

// forEachPred locks or unlocks each predecessor below a height once. Going up the levels is going
// down the keys, and every thread locks in that order, so there is no deadlock.
func (w *window) forEachPred(height int, act func(*sync.Mutex)) {
	for level := range height {
		if level == 0 || w.preds[level] != w.preds[level-1] {
			act(&w.preds[level].mu)
		}
	}
}
