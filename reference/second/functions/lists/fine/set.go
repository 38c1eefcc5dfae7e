// Package fine has a ticket lock in each node and no tail sentinel. It keeps a count of its keys,
// and takes a second lock only to move on or to remove.
package fine

import (
	"runtime"
	"sync/atomic"
)

type entry struct {
	tickets, serving uint32
	key              int
	next             *entry
}

func (e *entry) lock() {
	for mine := atomic.AddUint32(&e.tickets, 1) - 1; atomic.LoadUint32(&e.serving) != mine; {
		runtime.Gosched()
	}
}

func (e *entry) unlock() { atomic.AddUint32(&e.serving, 1) }

type Set struct {
	size int64
	root entry
}

func New() *Set { return &Set{} }

// before returns the last entry with a smaller key, locked.
func (s *Set) before(key int) (pred *entry, found bool) {
	pred = &s.root
	pred.lock()
	for pred.next != nil && pred.next.key < key {
		next := pred.next
		next.lock()
		pred.unlock()
		pred = next
	}
	return pred, pred.next != nil && pred.next.key == key
}

func (s *Set) Add(key int) bool {
	pred, found := s.before(key)
	defer pred.unlock()
	if !found {
		atomic.AddInt64(&s.size, 1)
		pred.next = &entry{key: key, next: pred.next}
	}
	return !found
}

func (s *Set) Remove(key int) bool {
	pred, found := s.before(key)
	defer pred.unlock()
	if found {
		victim := pred.next
		victim.lock()
		pred.next, victim.next = victim.next, nil
		victim.unlock()
		atomic.AddInt64(&s.size, -1)
	}
	return found
}

func (s *Set) Contains(key int) bool {
	if atomic.LoadInt64(&s.size) == 0 {
		return false
	}
	pred, found := s.before(key)
	pred.unlock()
	return found
}
