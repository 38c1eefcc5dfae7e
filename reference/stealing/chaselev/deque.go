// Package chaselev is the dynamic circular work deque of Chase and Lev (2005).
package chaselev

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// ring is a circular array. A thief that is about to lose may read a slot as the owner writes it.
type ring[T any] []kit.Cell[T]

func (r ring[T]) at(index int64) *kit.Cell[T] { return &r[index%int64(len(r))] }

// doubled keeps each value's index, so a thief may use either ring.
func (r ring[T]) doubled(top, bottom int64) *ring[T] {
	larger := make(ring[T], 2*len(r))
	for i := top; i < bottom; i++ {
		larger.at(i).Store(r.at(i).Load())
	}
	return &larger
}

// Deque holds the values from index top up to, but not including, bottom.
type Deque[T any] struct {
	top    atomic.Int64 // never goes down, so it needs no stamp
	bottom atomic.Int64 // only the owner writes it
	ring   atomic.Pointer[ring[T]]
}

// New returns an empty deque.
func New[T any](capacity int) *Deque[T] {
	d, first := new(Deque[T]), make(ring[T], capacity)
	d.ring.Store(&first)
	return d
}

// PushBottom adds v at the bottom.
func (d *Deque[T]) PushBottom(v T) {
	top, bottom, slots := d.top.Load(), d.bottom.Load(), d.ring.Load()
	if bottom-top == int64(len(*slots)) {
		slots = slots.doubled(top, bottom)
		d.ring.Store(slots)
	}
	slots.at(bottom).Store(v)
	d.bottom.Store(bottom + 1)
}

// PopBottom removes the newest value.
func (d *Deque[T]) PopBottom() (v T, ok bool) {
	// Claim, then look: thieves do the reverse, so one side sees the other.
	last := d.bottom.Load() - 1
	d.bottom.Store(last)
	top := d.top.Load()
	if top < last {
		return d.ring.Load().at(last).Load(), true
	}
	// For the only value, the owner competes as a thief would.
	if top == last && d.top.CompareAndSwap(top, top+1) {
		v, ok = d.ring.Load().at(last).Load(), true
	}
	d.bottom.Store(last + 1)
	return v, ok
}

// Steal removes the oldest value.
func (d *Deque[T]) Steal() (v T, ok bool) {
	for {
		top := d.top.Load()
		if d.bottom.Load() <= top {
			return v, false
		}
		// Once the top has moved on, the owner may reuse the slot.
		oldest := d.ring.Load().at(top).Load()
		if d.top.CompareAndSwap(top, top+1) {
			return oldest, true
		}
	}
}
