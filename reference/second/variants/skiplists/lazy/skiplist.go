// Package lazy is the lazy skip list in the textbook's own shape: long methods, 32 levels, and one
// generator with a fixed seed, behind a lock.
package lazy

import (
	"math"
	"math/rand"
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	levels = 32
	rise   = 0.25
)

type node struct {
	sync.Mutex
	key, top            int
	next                [levels]atomic.Pointer[node]
	marked, fullyLinked atomic.Bool
}

// Set is a set for any number of threads.
type Set struct {
	head     node
	randomMu sync.Mutex
	random   *rand.Rand
}

// New returns an empty set.
func New() *Set {
	s, tail := &Set{random: rand.New(rand.NewSource(42))}, &node{key: math.MaxInt}
	s.head.key = math.MinInt
	for level := range levels {
		s.head.next[level].Store(tail)
	}
	return s
}

func (s *Set) randomLevel() (level int) {
	s.randomMu.Lock()
	defer s.randomMu.Unlock()
	for level < levels-1 && s.random.Float64() < rise {
		level++
	}
	return level
}

// find returns the highest level at which it met key, or -1.
func (s *Set) find(key int, preds, succs []*node) int {
	found, pred := -1, &s.head
	for level := levels - 1; level >= 0; level-- {
		curr := pred.next[level].Load()
		for key > curr.key {
			pred, curr = curr, curr.next[level].Load()
		}
		if found == -1 && key == curr.key {
			found = level
		}
		preds[level], succs[level] = pred, curr
	}
	return found
}

// lockWhile locks the predecessors up to top, for as long as each is good.
func lockWhile(preds []*node, top int, good func(level int) bool) (unlock func(), valid bool) {
	var locked []*node
	valid = true
	for level := 0; valid && level <= top; level++ {
		if pred := preds[level]; level == 0 || pred != preds[level-1] {
			pred.Lock()
			locked = append(locked, pred)
		}
		valid = !preds[level].marked.Load() && good(level)
	}
	return func() {
		for _, pred := range locked {
			pred.Unlock()
		}
	}, valid
}

// Add reports whether key was absent.
func (s *Set) Add(key int) bool {
	top, preds, succs := s.randomLevel(), make([]*node, levels), make([]*node, levels)
	for ; ; runtime.Gosched() {
		if found := s.find(key, preds, succs); found != -1 {
			if succs[found].marked.Load() {
				continue
			}
			for !succs[found].fullyLinked.Load() {
				runtime.Gosched()
			}
			return false
		}
		unlock, valid := lockWhile(preds, top, func(level int) bool {
			return !succs[level].marked.Load() && preds[level].next[level].Load() == succs[level]
		})
		if !valid {
			unlock()
			continue
		}
		n := &node{key: key, top: top}
		for level := 0; level <= top; level++ {
			n.next[level].Store(succs[level])
		}
		for level := 0; level <= top; level++ {
			preds[level].next[level].Store(n)
		}
		n.fullyLinked.Store(true)
		unlock()
		return true
	}
}

// Remove reports whether key was present.
func (s *Set) Remove(key int) bool {
	var victim *node
	preds, succs := make([]*node, levels), make([]*node, levels)
	for ; ; runtime.Gosched() {
		found := s.find(key, preds, succs)
		if victim == nil {
			if found == -1 || !succs[found].fullyLinked.Load() || succs[found].top != found || succs[found].marked.Load() {
				return false
			}
			victim = succs[found]
			victim.Lock()
			if victim.marked.Swap(true) {
				victim.Unlock()
				return false
			}
		}
		unlock, valid := lockWhile(preds, victim.top, func(level int) bool { return preds[level].next[level].Load() == victim })
		if !valid {
			unlock()
			continue
		}
		for level := victim.top; level >= 0; level-- {
			preds[level].next[level].Store(victim.next[level].Load())
		}
		victim.Unlock()
		unlock()
		return true
	}
}

// Contains reports whether key is present.
func (s *Set) Contains(key int) bool {
	preds, succs := make([]*node, levels), make([]*node, levels)
	found := s.find(key, preds, succs)
	return found != -1 && succs[found].fullyLinked.Load() && !succs[found].marked.Load()
}
