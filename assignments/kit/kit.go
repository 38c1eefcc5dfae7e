// Package kit holds the few shared objects that the textbook's algorithms assume and Go lacks:
// references with a mark or a stamp, an atomic cell, padding, parking, base registers, and the objects of
// the consensus hierarchy.
//
// Every type is ready at its zero value, and must not be copied after first use. Each exercise's
// handout says which of them it allows.
package kit

import "sync/atomic"

// CacheLine is the size of a cache line in bytes, in the cost model and on most machines.
const CacheLine = 64

// Pad fills one cache line. Two fields with a Pad between them never share a line:
//
//	type ring struct {
//		head atomic.Int64
//		_    kit.Pad
//		tail atomic.Int64
//	}
type Pad [CacheLine]byte

// Cell holds a value of any type, which is loaded and stored atomically. It suits a slot that one
// thread reads before a CompareAndSwap while another may be writing it. The zero Cell holds T's
// zero value. A Cell orders memory as the types of sync/atomic do.
type Cell[T any] struct{ box atomic.Pointer[T] }

// Load returns the value.
func (c *Cell[T]) Load() T { return unbox(c.box.Load()) }

// Store sets the value.
func (c *Cell[T]) Store(value T) { c.box.Store(&value) }

func unbox[T any](box *T) (value T) {
	if box != nil {
		value = *box
	}
	return value
}
