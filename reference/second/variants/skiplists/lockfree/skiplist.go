// Package lockfree is the lock-free skip list without the kit and without a tail: a link is an
// atomic pointer to a pair that never changes. Searches start at the highest level in use.
package lockfree

import (
	"math/rand/v2"
	"sync/atomic"
)

const levels = 24

type link struct {
	to     *node
	marked bool
}

type node struct {
	key  int
	next []atomic.Pointer[link]
}

func (n *node) get(level int) (to *node, marked bool) {
	if l := n.next[level].Load(); l != nil {
		return l.to, l.marked
	}
	return nil, false
}

// swap replaces an unmarked link to old.
func (n *node) swap(level int, old *node, with link) bool {
	l := n.next[level].Load()
	if l == nil && old != nil || l != nil && (l.to != old || l.marked) {
		return false
	}
	return n.next[level].CompareAndSwap(l, &with)
}

// Set is a set for any number of threads.
type Set struct {
	head node
	used atomic.Int32 // levels; it only grows
}

// New returns an empty set.
func New() *Set {
	s := &Set{head: node{next: make([]atomic.Pointer[link], levels)}}
	s.used.Store(1)
	return s
}

func (s *Set) drawHeight() int {
	random, height := rand.New(rand.NewPCG(rand.Uint64(), 0)), int32(1)
	for height < levels && random.IntN(3) == 1 {
		height++
	}
	for used := s.used.Load(); used < height; used = s.used.Load() {
		s.used.CompareAndSwap(used, height)
	}
	return int(height)
}

func (s *Set) search(key int) (preds, succs [levels]*node, found bool) {
retry:
	pred := &s.head
	for level := int(s.used.Load()) - 1; level >= 0; level-- {
		curr, _ := pred.get(level)
		for curr != nil {
			succ, marked := curr.get(level)
			if marked {
				if !pred.swap(level, curr, link{to: succ}) {
					goto retry
				}
			} else if curr.key < key {
				pred = curr
			} else {
				break
			}
			curr = succ
		}
		preds[level], succs[level] = pred, curr
	}
	return preds, succs, succs[0] != nil && succs[0].key == key
}

// Add reports whether key was absent.
func (s *Set) Add(key int) bool {
	n := &node{key: key, next: make([]atomic.Pointer[link], s.drawHeight())}
	preds, succs, found := s.search(key)
	for level := 0; level < len(n.next); {
		old, marked := n.get(level)
		switch {
		case level == 0 && found:
			return false
		case marked:
			return true
		case n.swap(level, old, link{to: succs[level]}) && preds[level].swap(level, succs[level], link{to: n}):
			level++
		default:
			preds, succs, found = s.search(key)
		}
	}
	return true
}

// Remove reports whether key was present.
func (s *Set) Remove(key int) bool {
	_, succs, found := s.search(key)
	if !found {
		return false
	}
	victim := succs[0]
	for level := len(victim.next) - 1; level >= 0; {
		if succ, marked := victim.get(level); marked {
			level--
		} else if victim.swap(level, succ, link{succ, true}) && level == 0 {
			s.search(key)
			return true
		}
	}
	return false
}

// Contains reports whether key is present.
func (s *Set) Contains(key int) bool {
	_, _, found := s.search(key)
	return found
}
