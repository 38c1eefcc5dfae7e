// Package splitordered is Shalev and Shavit's lock-free hash set. All keys lie in one list, sorted
// by their reversed bits, and the buckets are shortcuts into it. Growing moves no key.
package splitordered

import (
	"math/bits"
	"sync/atomic"
)

const maxLoad = 2 // keys per bucket

type segment []atomic.Pointer[node]

// Set is a hash set for any number of threads.
type Set struct {
	// Segment i has the buckets whose numbers are i bits long, and is made on first use.
	segments [32]atomic.Pointer[segment]
	buckets  atomic.Int64 // a power of two; a stale value only makes a search longer
	size     atomic.Int64
}

// New returns an empty set.
func New(capacity int) *Set {
	s := new(Set)
	s.buckets.Store(int64(capacity))
	s.slot(0).Store(new(node))
	return s
}

// A key has 31 bits, which leaves the lowest bit of a rank to put it behind its bucket's sentinel.
func keyRank(key int) uint32         { return bits.Reverse32(uint32(key)) | 1 }
func sentinelRank(bucket int) uint32 { return bits.Reverse32(uint32(bucket)) }

// parent is the bucket that this one has split from: its number without the highest bit.
func parent(bucket int) int { return bucket &^ (1 << bits.Len(uint(bucket)) >> 1) }

func (s *Set) slot(bucket int) *atomic.Pointer[node] {
	i := bits.Len(uint(bucket))
	if s.segments[i].Load() == nil {
		fresh := make(segment, max(1<<i>>1, 1))
		s.segments[i].CompareAndSwap(nil, &fresh)
	}
	return &(*s.segments[i].Load())[parent(bucket)]
}

// sentinel returns the node at which a bucket starts. Threads that race to make it get the same one.
func (s *Set) sentinel(bucket int) *node {
	slot := s.slot(bucket)
	n := slot.Load()
	if n == nil {
		n, _ = s.sentinel(parent(bucket)).insert(sentinelRank(bucket))
		slot.Store(n)
	}
	return n
}

func (s *Set) start(key int) *node { return s.sentinel(key % int(s.buckets.Load())) }

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	if _, added := s.start(key).insert(keyRank(key)); !added {
		return false
	}
	if buckets := s.buckets.Load(); s.size.Add(1) > maxLoad*buckets {
		s.buckets.CompareAndSwap(buckets, 2*buckets)
	}
	return true
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	if !s.start(key).remove(keyRank(key)) {
		return false
	}
	s.size.Add(-1)
	return true
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool { return s.start(key).contains(keyRank(key)) }
