// Package spsc keeps a slot spare, and each side remembers the other's index until that seems to stop it.
package spsc

import "lockstep/assignments/kit"

type side struct {
	published kit.Word
	at, other int
}

type Ring[T any] struct {
	buffer  []T
	in, out side
}

func New[T any](capacity int) *Ring[T] { return &Ring[T]{buffer: make([]T, capacity+1)} }

func blocked(me, other *side, at int) bool {
	if at == me.other {
		me.other = other.published.Load(kit.Acquire)
	}
	return at == me.other
}

func (r *Ring[T]) Offer(v T) bool {
	next := (r.in.at + 1) % len(r.buffer)
	if blocked(&r.in, &r.out, next) {
		return false
	}
	r.buffer[r.in.at], r.in.at = v, next
	r.in.published.Store(next, kit.Release)
	return true
}

func (r *Ring[T]) Poll() (v T, ok bool) {
	if blocked(&r.out, &r.in, r.out.at) {
		return v, false
	}
	v, r.out.at = r.buffer[r.out.at], (r.out.at+1)%len(r.buffer)
	r.out.published.Store(r.out.at, kit.Release)
	return v, true
}
