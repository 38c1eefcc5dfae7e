// Package optimistic validates as the textbook does, with the function forms of the atomics and
// spin locks of its own.
package optimistic

import (
	"math"
	"runtime"
	"sync/atomic"
	"unsafe"
)

type entry struct {
	key  int
	next unsafe.Pointer
	busy int32
}

func (e *entry) successor() *entry { return (*entry)(atomic.LoadPointer(&e.next)) }
func (e *entry) unlock()           { atomic.StoreInt32(&e.busy, 0) }

func (e *entry) lock() {
	for !atomic.CompareAndSwapInt32(&e.busy, 0, 1) {
		runtime.Gosched()
	}
}

type Set struct{ head *entry }

func New() *Set {
	return &Set{&entry{key: math.MinInt, next: unsafe.Pointer(&entry{key: math.MaxInt})}}
}

func (s *Set) validate(pred, curr *entry) bool {
	for e := s.head; e.key <= pred.key; e = e.successor() {
		if e == pred {
			return pred.successor() == curr
		}
	}
	return false
}

// at reports whether key is present, and lets change work on its locked window.
func (s *Set) at(key int, change func(pred, curr *entry)) bool {
retry:
	pred, curr := s.head, s.head.successor()
	for curr.key < key {
		pred, curr = curr, curr.successor()
	}
	pred.lock()
	curr.lock()
	valid := s.validate(pred, curr)
	if valid {
		change(pred, curr)
	}
	pred.unlock()
	curr.unlock()
	if !valid {
		goto retry
	}
	return curr.key == key
}

func (s *Set) Add(key int) bool {
	return !s.at(key, func(pred, curr *entry) {
		if curr.key != key {
			atomic.StorePointer(&pred.next, unsafe.Pointer(&entry{key: key, next: unsafe.Pointer(curr)}))
		}
	})
}

func (s *Set) Remove(key int) bool {
	return s.at(key, func(pred, curr *entry) {
		if curr.key == key {
			atomic.StorePointer(&pred.next, unsafe.Pointer(curr.successor()))
		}
	})
}

func (s *Set) Contains(key int) bool { return s.at(key, func(_, _ *entry) {}) }
