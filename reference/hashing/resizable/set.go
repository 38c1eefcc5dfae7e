// Package resizable is a lock-free hash set with open addressing, after Gao, Groote and Hesselink.
// When its table gets crowded, every update that notices helps to move the keys to a new one.
package resizable

import (
	"math/bits"
	"sync/atomic"
)

// Set is a hash set for any number of threads.
//
// Invariant: the current table holds all the keys, even while it is frozen.
type Set struct{ current atomic.Pointer[table] }

// New returns an empty set.
func New(capacity int) *Set {
	s := new(Set)
	s.current.Store(newTable(capacity))
	return s
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	for {
		t := s.current.Load()
		switch slot, word := t.find(key); {
		case word&live != 0:
			return false
		case slot == nil || word&frozen != 0 || word == 0 && t.crowded():
			s.migrate(t)
		case word == 0 && t.take(slot, key), word != 0 && slot.CompareAndSwap(word, word|live):
			return true
		}
	}
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	for {
		t := s.current.Load()
		switch slot, word := t.find(key); {
		case word&live == 0:
			return false
		case word&frozen != 0:
			s.migrate(t)
		case slot.CompareAndSwap(word, word&^live):
			return true
		}
	}
}

// Contains reports whether key is in the set. A frozen slot was right for as long as its table was
// current, and so at some moment of this call.
func (s *Set) Contains(key int) bool {
	_, word := s.current.Load().find(key)
	return word&live != 0
}

// migrate replaces old. Each helper goes through all the steps, so none waits for another.
func (s *Set) migrate(old *table) {
	keys := old.freeze()
	if old.next.Load() == nil {
		// Removed keys stay behind, so the new table may be no larger than the old one.
		old.next.CompareAndSwap(nil, newTable(1<<bits.Len(uint(3*len(keys)+2))))
	}
	next := old.next.Load()
	for _, key := range keys {
		next.receive(key)
	}
	s.current.CompareAndSwap(old, next)
}
