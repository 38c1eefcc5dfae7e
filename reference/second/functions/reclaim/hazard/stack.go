// Package hazard keeps one list of retired nodes for all threads. Whoever finds it long takes all of it.
package hazard

import (
	"slices"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type node[T any] struct {
	v          T
	next, link *node[T]
}

type Stack[T any] struct {
	top, retired atomic.Pointer[node[T]]
	pops         atomic.Int64
	hazards      []atomic.Pointer[node[T]]
}

func New[T any](n int) *Stack[T] { return &Stack[T]{hazards: make([]atomic.Pointer[node[T]], n)} }

func push[T any](list *atomic.Pointer[node[T]], n *node[T], link **node[T]) {
	for *link = list.Load(); !list.CompareAndSwap(*link, n); {
		*link = list.Load()
	}
}

func (s *Stack[T]) Push(id int, item T) {
	n := kit.Alloc[node[T]]()
	n.v = item
	push(&s.top, n, &n.next)
}

func (s *Stack[T]) Pop(id int) (item T, ok bool) {
	for !ok {
		n := s.top.Load()
		if s.hazards[id].Store(n); n == nil {
			return item, false
		}
		if ok = n == s.top.Load() && s.top.CompareAndSwap(n, n.next); ok {
			item = n.v
			s.hazards[id].Store(nil)
			push(&s.retired, n, &n.link)
		}
	}
	if s.pops.Add(1)%32 == 0 {
		s.sweep()
	}
	return item, true
}

func (s *Stack[T]) announced() (all []*node[T]) {
	for i := range s.hazards {
		all = append(all, s.hazards[i].Load())
	}
	return all
}

func (s *Stack[T]) sweep() {
	rest := s.retired.Swap(nil)
	announced := s.announced()
	for rest != nil {
		n := rest
		if rest = n.link; slices.Contains(announced, n) {
			push(&s.retired, n, &n.link)
		} else {
			kit.Free(n)
		}
	}
}

func (s *Stack[T]) Close() {
	for s.top.Load() != nil {
		s.Pop(0)
	}
	s.sweep()
}
