// Package spsc is after FastFlow: each slot says whether it is full, so neither side ever reads the
// other's index.
package spsc

import "lockstep/assignments/kit"

type slot[T any] struct {
	value T
	full  bool
}

type Ring[T any] struct {
	write int
	_     [56]byte
	read  int
	slots []kit.Cell[slot[T]]
}

func New[T any](capacity int) *Ring[T] { return &Ring[T]{slots: make([]kit.Cell[slot[T]], capacity)} }

func (r *Ring[T]) Offer(v T) bool {
	if r.slots[r.write].Load().full {
		return false
	}
	r.slots[r.write].Store(slot[T]{v, true})
	r.write = (r.write + 1) % len(r.slots)
	return true
}

func (r *Ring[T]) Poll() (T, bool) {
	s := r.slots[r.read].Load()
	if s.full {
		r.slots[r.read].Store(slot[T]{})
		r.read = (r.read + 1) % len(r.slots)
	}
	return s.value, s.full
}
