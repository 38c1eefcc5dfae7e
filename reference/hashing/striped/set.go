// Package striped is a hash set with a fixed array of locks and a table that grows.
package striped

import (
	"slices"
	"sync"
	"sync/atomic"
)

const maxLoad = 4 // keys per bucket

// Set is a hash set for any number of threads.
//
// Invariant: len(table) is a multiple of len(locks), so the keys of one bucket share one lock.
type Set struct {
	locks []sync.Mutex
	table [][]int // read under any one lock, and replaced under all
	size  atomic.Int64
}

// New returns an empty set.
func New(capacity int) *Set {
	return &Set{locks: make([]sync.Mutex, capacity), table: make([][]int, capacity)}
}

// acquire locks key's stripe, and only then looks at the table.
func (s *Set) acquire(key int) (bucket *[]int) {
	s.locks[key%len(s.locks)].Lock()
	return &s.table[key%len(s.table)]
}

func (s *Set) release(key int) { s.locks[key%len(s.locks)].Unlock() }

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	added, buckets := s.insert(key)
	if added && s.size.Add(1) > int64(maxLoad*buckets) {
		s.resize(buckets)
	}
	return added
}

func (s *Set) insert(key int) (added bool, buckets int) {
	bucket := s.acquire(key)
	defer s.release(key)
	if added = !slices.Contains(*bucket, key); added {
		*bucket = append(*bucket, key)
	}
	return added, len(s.table)
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	bucket := s.acquire(key)
	defer s.release(key)
	i := slices.Index(*bucket, key)
	if i < 0 {
		return false
	}
	*bucket = slices.Delete(*bucket, i, i+1)
	s.size.Add(-1)
	return true
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	bucket := s.acquire(key)
	defer s.release(key)
	return slices.Contains(*bucket, key)
}

// resize doubles a table of so many buckets. It starts with no lock and takes them all in order,
// so two resizes cannot deadlock.
func (s *Set) resize(buckets int) {
	for i := range s.locks {
		s.locks[i].Lock()
		defer s.locks[i].Unlock()
	}
	if len(s.table) != buckets {
		return // another thread was first
	}
	table := make([][]int, 2*buckets)
	for _, bucket := range s.table {
		for _, key := range bucket {
			table[key%len(table)] = append(table[key%len(table)], key)
		}
	}
	s.table = table
}
