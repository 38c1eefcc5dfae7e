// Package spsc has a flag in each slot, as FastFlow has, and indices that are private.
package spsc

import "lockstep/assignments/kit"

type slot[T any] struct {
	full  kit.Word
	value T
}

type Ring[T any] struct {
	slots   []slot[T]
	in, out int
}

func New[T any](capacity int) *Ring[T] { return &Ring[T]{slots: make([]slot[T], capacity)} }

func (r *Ring[T]) Offer(v T) bool {
	s := &r.slots[r.in]
	if s.full.Load(kit.Acquire) != 0 {
		return false
	}
	s.value = v
	s.full.Store(1, kit.Release)
	r.in = (r.in + 1) % len(r.slots)
	return true
}

func (r *Ring[T]) Poll() (T, bool) {
	var v, zero T
	s := &r.slots[r.out]
	if s.full.Load(kit.Relaxed) == 0 {
		return zero, false
	}
	kit.Fence(kit.Acquire)
	v, s.value = s.value, zero
	s.full.Store(0, kit.Release)
	r.out = (r.out + 1) % len(r.slots)
	return v, true
}
