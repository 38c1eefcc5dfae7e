// Package chained is Michael's lock-free hash set: a fixed array of lock-free sorted lists.
package chained

import "lockstep/assignments/kit"

// A link points to the next node of a bucket. Its mark says that the node which holds the link
// has been removed, and a marked link never changes.
type link = kit.Marked[node]

type node struct {
	key  int
	next link
}

// Set is a hash set for any number of threads.
type Set struct{ buckets []link }

// New returns an empty set.
func New(capacity int) *Set { return &Set{buckets: make([]link, capacity)} }

func (s *Set) bucket(key int) *link { return &s.buckets[key%len(s.buckets)] }

// find returns the first node whose key is not below key, or nil, and the link to it. It unlinks
// the removed nodes on its way.
func (s *Set) find(key int) (pred *link, curr *node) {
	pred = s.bucket(key)
	curr, _ = pred.Load()
	for curr != nil {
		succ, removed := curr.next.Load()
		switch {
		case removed && !pred.CompareAndSwap(curr, succ, false, false):
			return s.find(key)
		case removed:
			curr = succ
		case curr.key >= key:
			return pred, curr
		default:
			pred, curr = &curr.next, succ
		}
	}
	return pred, nil
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	for {
		pred, curr := s.find(key)
		if curr != nil && curr.key == key {
			return false
		}
		n := &node{key: key}
		n.next.Store(curr, false)
		if pred.CompareAndSwap(curr, n, false, false) {
			return true
		}
	}
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	for {
		pred, curr := s.find(key)
		if curr == nil || curr.key != key {
			return false
		}
		succ, _ := curr.next.Load()
		if curr.next.CompareAndSwap(succ, succ, false, true) { // Remove linearizes at the mark.
			pred.CompareAndSwap(curr, succ, false, false)
			return true
		}
	}
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	_, curr := s.find(key)
	return curr != nil && curr.key == key
}
