// Package mpmc is Vyukov's bounded queue, changed so that a call fails only if the ring is full or empty.
package mpmc

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

// A slot's turn is 2p while it waits for the Offer at position p, and 2p+1 while it waits for the Poll.
type slot[T any] struct {
	turn  atomic.Int64
	value T
}

// Ring holds the positions from head up to tail. A call that succeeds linearizes as it moves its end.
type Ring[T any] struct {
	slots    []slot[T]
	capacity int64
	_        kit.Pad
	head     atomic.Int64
	_        kit.Pad
	tail     atomic.Int64
}

// New returns an empty ring that holds exactly capacity values.
func New[T any](capacity int) *Ring[T] {
	r := &Ring[T]{slots: make([]slot[T], capacity), capacity: int64(capacity)}
	for p := range r.capacity {
		r.slots[p].turn.Store(2 * p)
	}
	return r
}

// Offer adds v at the back, and reports whether there was room.
func (r *Ring[T]) Offer(v T) bool {
	for {
		p := r.tail.Load()
		s := &r.slots[p%r.capacity]
		switch turn := s.turn.Load(); {
		case turn == 2*p && r.tail.CompareAndSwap(p, p+1):
			s.value = v
			s.turn.Store(2*p + 1)
			return true
		case turn >= 2*p: // another Offer has taken p
		case r.head.Load() == p-r.capacity:
			return false
		default:
			runtime.Gosched() // A Poll has made room, but is still in the slot.
		}
	}
}

// Poll removes the value at the front; ok is false if the ring is empty.
func (r *Ring[T]) Poll() (v T, ok bool) {
	for {
		p := r.head.Load()
		s := &r.slots[p%r.capacity]
		switch turn := s.turn.Load(); {
		case turn == 2*p+1 && r.head.CompareAndSwap(p, p+1):
			v = s.value
			s.turn.Store(2 * (p + r.capacity))
			return v, true
		case turn >= 2*p+1: // another Poll has taken p
		case r.tail.Load() == p:
			return v, false
		default:
			runtime.Gosched() // An Offer has taken p, but is still in the slot.
		}
	}
}
