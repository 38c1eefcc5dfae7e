// Package abp is the bounded work deque of Arora, Blumofe and Plaxton (1998).
package abp

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// age is the index of the top and a stamp, in one word. The stamp counts the resets, so a thief
// that has slept through one cannot mistake the new top for the one that it saw.
type age uint64

const indexBits = 32

func (a age) top() int64 { return int64(a % (1 << indexBits)) }
func (a age) reset() age { return (a>>indexBits + 1) << indexBits }

// Deque holds the values in slots[top:bottom].
type Deque[T any] struct {
	slots  []kit.Cell[T] // a thief that is about to lose may read one as the owner writes it
	age    atomic.Uint64
	bottom atomic.Int64 // only the owner writes it
}

// New returns an empty deque.
func New[T any](capacity int) *Deque[T] {
	return &Deque[T]{slots: make([]kit.Cell[T], capacity)}
}

// PushBottom adds v at the bottom.
func (d *Deque[T]) PushBottom(v T) {
	end := d.bottom.Load()
	d.slots[end].Store(v)
	d.bottom.Store(end + 1)
}

// PopBottom removes the newest value.
func (d *Deque[T]) PopBottom() (v T, ok bool) {
	last := d.bottom.Load() - 1
	if last < 0 {
		return v, false
	}
	// Claim, then look: thieves do the reverse, so one side sees the other.
	d.bottom.Store(last)
	seen := age(d.age.Load())
	if last > seen.top() {
		return d.slots[last].Load(), true
	}
	// The deque ends up empty. The bottom goes back first, or old values would reappear.
	d.bottom.Store(0)
	if last == seen.top() && d.age.CompareAndSwap(uint64(seen), uint64(seen.reset())) {
		return d.slots[last].Load(), true
	}
	d.age.Store(uint64(seen.reset()))
	return v, false
}

// Steal removes the oldest value, unless another removal gets in its way.
func (d *Deque[T]) Steal() (v T, ok bool) {
	old := age(d.age.Load())
	if d.bottom.Load() <= old.top() {
		return v, false
	}
	oldest := d.slots[old.top()].Load()
	if d.age.CompareAndSwap(uint64(old), uint64(old+1)) {
		return oldest, true
	}
	return v, false
}
