// Package probing is a lock-free hash set with open addressing, after Purcell and Harris. A removed
// key leaves no tombstone: searches stop at a bound, and rival copies of a key elect one member.
package probing

import "sync/atomic"

type slot struct{ word atomic.Uint64 }

func (s *slot) load() entry                { return entry(s.word.Load()) }
func (s *slot) change(from, to entry) bool { return s.word.CompareAndSwap(uint64(from), uint64(to)) }

// Set is a hash set for any number of threads, which must keep it at most half full.
type Set struct {
	slots []slot
	// Invariant: a key lies within the first bounds[home(key)] slots from its home.
	bounds []atomic.Int64
}

// New returns an empty set.
func New(capacity int) *Set {
	return &Set{slots: make([]slot, capacity), bounds: make([]atomic.Int64, capacity)}
}

func (s *Set) home(key int) int       { return key % len(s.slots) }
func (s *Set) probe(key, i int) *slot { return &s.slots[(s.home(key)+i)%len(s.slots)] }
func (s *Set) bound(key int) int      { return int(s.bounds[s.home(key)].Load()) }

func (s *Set) raiseBound(key, to int) {
	for old := s.bound(key); old < to; old = s.bound(key) {
		s.bounds[s.home(key)].CompareAndSwap(int64(old), int64(to))
	}
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	for {
		i, mine := s.claim(key)
		present := s.settle(key, i, mine)
		// Only this call frees a slot that has collided, so anything else means that it has won.
		if !s.probe(key, i).change(mine.with(collided), mine.with(empty)) {
			return true
		}
		if present {
			return false
		}
	}
}

// claim puts a candidate for key into a free slot, the i-th from its home.
func (s *Set) claim(key int) (i int, mine entry) {
	for ; ; i = (i + 1) % len(s.slots) {
		if old := s.probe(key, i).load(); old.state() == empty {
			s.raiseBound(key, i+1)
			if mine = old.candidate(key); s.probe(key, i).change(old, mine) {
				return i, mine
			}
		}
	}
}

// settle makes the candidate at i a member, or makes it collide. It loses to a member, and to a
// candidate that is nearer home, which it then helps. It reports whether it has seen a member.
func (s *Set) settle(key, i int, candidate entry) (present bool) {
	own := s.probe(key, i)
	for j := range s.bound(key) {
		other := s.probe(key, j)
		if rival := other.load(); rival.is(inserting, key) && j < i {
			own.change(candidate, candidate.with(collided))
			return s.settle(key, j, rival)
		} else if rival.is(inserting, key) && j > i && own.load() == candidate {
			other.change(rival, rival.with(collided))
		}
		// Look again: the rival may have won just before it was told to collide.
		if other.load().is(member, key) {
			own.change(candidate, candidate.with(collided))
			return true
		}
	}
	own.change(candidate, candidate.with(member)) // A successful Add linearizes here.
	return false
}

// find returns the slot in which key is a member, or nil.
func (s *Set) find(key int) (*slot, entry) {
	for i := range s.bound(key) {
		if e := s.probe(key, i).load(); e.is(member, key) {
			return s.probe(key, i), e
		}
	}
	return nil, 0
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	at, e := s.find(key)
	return at != nil && at.change(e, e.with(empty))
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	at, _ := s.find(key)
	return at != nil
}
