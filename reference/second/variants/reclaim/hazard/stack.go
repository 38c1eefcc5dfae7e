// Package hazard links its retired nodes through themselves, and scans in large batches with a map.
package hazard

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

const batch = 300

type cell[T any] struct {
	value      *T // a node of its own
	below, bin *cell[T]
}

type Stack[T any] struct {
	head    atomic.Pointer[cell[T]]
	reading []atomic.Pointer[cell[T]]
	bins    []*cell[T]
	sizes   []int
}

func New[T any](n int) *Stack[T] {
	return &Stack[T]{reading: make([]atomic.Pointer[cell[T]], n), bins: make([]*cell[T], n), sizes: make([]int, n)}
}

func (s *Stack[T]) Push(id int, item T) {
	c := kit.Alloc[cell[T]]()
	c.value = kit.Alloc[T]()
	*c.value = item
	for {
		below := s.head.Load()
		c.below = below
		if s.head.CompareAndSwap(below, c) {
			return
		}
	}
}

func (s *Stack[T]) protect(id int) *cell[T] {
	c := s.head.Load()
	for {
		s.reading[id].Store(c)
		again := s.head.Load()
		if again == c {
			return c
		}
		c = again
	}
}

func (s *Stack[T]) Pop(id int) (T, bool) {
	var item T
	c := s.protect(id)
	for c != nil && !s.head.CompareAndSwap(c, c.below) {
		c = s.protect(id)
	}
	s.reading[id].Store(nil)
	if c == nil {
		return item, false
	}
	item = *c.value
	kit.Free(c.value)
	s.discard(id, c)
	if s.sizes[id] >= batch {
		s.sweep(id)
	}
	return item, true
}

func (s *Stack[T]) discard(id int, c *cell[T]) {
	c.bin, s.bins[id] = s.bins[id], c
	s.sizes[id]++
}

func (s *Stack[T]) sweep(id int) {
	busy := map[*cell[T]]bool{}
	for i := range s.reading {
		busy[s.reading[i].Load()] = true
	}
	rest := s.bins[id]
	s.bins[id], s.sizes[id] = nil, 0
	for rest != nil {
		c := rest
		rest = c.bin
		if busy[c] {
			s.discard(id, c)
		} else {
			kit.Free(c)
		}
	}
}

func (s *Stack[T]) Close() {
	for {
		if _, ok := s.Pop(0); !ok {
			break
		}
	}
	for id := range s.bins {
		if s.bins[id] != nil {
			s.sweep(id)
		}
	}
}
