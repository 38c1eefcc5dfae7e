// Package mpmc takes a ticket first, and then waits for the slot's turn to come.
package mpmc

import (
	"runtime"
	"sync/atomic"
)

type Ring[T any] struct {
	values   []T
	turns    []atomic.Uint64 // twice the lap, and one more while the slot is full
	put, got atomic.Uint64
}

func New[T any](capacity int) *Ring[T] {
	return &Ring[T]{values: make([]T, capacity), turns: make([]atomic.Uint64, capacity)}
}

func (r *Ring[T]) await(ticket, full uint64) uint64 {
	n := uint64(len(r.values))
	for r.turns[ticket%n].Load() != ticket/n*2+full {
		runtime.Gosched()
	}
	return ticket % n
}

func (r *Ring[T]) Offer(v T) bool {
	for {
		ticket := r.put.Load()
		if ticket >= r.got.Load()+uint64(len(r.values)) {
			return false
		}
		if r.put.CompareAndSwap(ticket, ticket+1) {
			i := r.await(ticket, 0)
			r.values[i] = v
			r.turns[i].Add(1)
			return true
		}
	}
}

func (r *Ring[T]) Poll() (v T, ok bool) {
	for {
		ticket := r.got.Load()
		if ticket == r.put.Load() {
			return v, false
		}
		if r.got.CompareAndSwap(ticket, ticket+1) {
			i := r.await(ticket, 1)
			v = r.values[i]
			r.turns[i].Add(1)
			return v, true
		}
	}
}
