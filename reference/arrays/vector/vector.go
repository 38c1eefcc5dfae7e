// Package vector is an array that doubles. Every thread that finds a move under way helps to finish it.
package vector

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// A slot is nil until its Push. A marked one is frozen, and never changes again.
type table[T any] struct {
	slots []kit.Marked[T]
	next  atomic.Pointer[table[T]]
}

// Vector is an array for any number of threads. Invariant: the slots below length are filled.
type Vector[T any] struct {
	length  atomic.Int64
	current atomic.Pointer[table[T]]
}

// New returns an empty vector with room for capacity values.
func New[T any](capacity int) *Vector[T] {
	vec := new(Vector[T])
	vec.current.Store(&table[T]{slots: make([]kit.Marked[T], capacity)})
	return vec
}

// Len returns the number of values.
func (vec *Vector[T]) Len() int { return int(vec.length.Load()) }

// Push fills the first free slot, and linearizes when anybody moves length past it.
func (vec *Vector[T]) Push(v T) int {
	for {
		n := vec.Len()
		t := vec.current.Load()
		if n == len(t.slots) {
			vec.grow(t)
			continue
		}
		won := t.slots[n].CompareAndSwap(nil, &v, false, false)
		vec.length.CompareAndSwap(int64(n), int64(n+1))
		if won {
			return n
		}
	}
}

// Get may return a frozen value, which stays the latest for as long as its table is current.
func (vec *Vector[T]) Get(i int) (v T, ok bool) {
	if i < 0 || i >= vec.Len() {
		return v, false
	}
	value, _ := vec.current.Load().slots[i].Load()
	return *value, true
}

// Set replaces the value at index i, and reports whether there is one.
func (vec *Vector[T]) Set(i int, v T) bool {
	if i < 0 || i >= vec.Len() {
		return false
	}
	for {
		t := vec.current.Load()
		if old, frozen := t.slots[i].Load(); frozen {
			vec.grow(t)
		} else if t.slots[i].CompareAndSwap(old, &v, false, false) {
			return true
		}
	}
}

// grow moves a full table to one of twice its size. Any number of threads may do so at once.
func (vec *Vector[T]) grow(t *table[T]) {
	if t.next.Load() == nil {
		t.next.CompareAndSwap(nil, &table[T]{slots: make([]kit.Marked[T], 2*len(t.slots))})
	}
	next := t.next.Load()
	for i := range t.slots {
		next.slots[i].CompareAndSwap(nil, freeze(&t.slots[i]), false, false) // A late helper changes nothing.
	}
	vec.current.CompareAndSwap(t, next)
}

func freeze[T any](slot *kit.Marked[T]) *T {
	for {
		if value, frozen := slot.Load(); frozen || slot.CompareAndSwap(value, value, false, true) {
			return value
		}
	}
}
