// Package elimination is a stack in which a Push leaves its node in one of a few slots, and sleeps
// for long without looking. A Pop that has lost a race looks once.
package elimination

import (
	"math/rand/v2"
	"sync/atomic"
	"time"
)

type node[T any] struct {
	item T
	next *node[T]
}

type Stack[T any] struct {
	top   atomic.Pointer[node[T]]
	slots [4]atomic.Pointer[node[T]]
}

func New[T any]() *Stack[T] { return &Stack[T]{} }

func (s *Stack[T]) Push(item T) {
	n := &node[T]{item: item}
	for {
		if n.next = s.top.Load(); s.top.CompareAndSwap(n.next, n) {
			return
		}
		if slot := &s.slots[rand.IntN(len(s.slots))]; slot.CompareAndSwap(nil, n) {
			time.Sleep(500 * time.Microsecond)
			if !slot.CompareAndSwap(n, nil) {
				return
			}
		}
	}
}

func (s *Stack[T]) Pop() (item T, ok bool) {
	for {
		top := s.top.Load()
		if top == nil {
			return item, false
		}
		if s.top.CompareAndSwap(top, top.next) {
			return top.item, true
		}
		slot := &s.slots[rand.IntN(len(s.slots))]
		if n := slot.Load(); n != nil && slot.CompareAndSwap(n, nil) {
			return n.item, true
		}
	}
}
