// Package counted is a shared pointer with a split reference count.
package counted

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// Ref is a value's node. Invariant: its holders number its loads plus its balance. The loads are counted
// beside the pointer, and move into the balance when the node is replaced. Until then no Release brings that to zero.
type Ref[T any] struct {
	value   T
	balance atomic.Int64
}

func newRef[T any](value T) *Ref[T] {
	r := kit.Alloc[Ref[T]]()
	r.value = value
	return r
}

// Get returns the value.
func (r *Ref[T]) Get() *T { return &r.value }

// Release gives the reference up.
func (r *Ref[T]) Release() {
	r.settle(-1)
}

func (r *Ref[T]) settle(change int) {
	if r.balance.Add(int64(change)) == 0 {
		kit.Free(r)
	}
}

// Pointer holds one value at a time.
type Pointer[T any] struct{ current kit.Stamped[Ref[T]] }

// New returns a pointer that holds value.
func New[T any](value T) *Pointer[T] {
	p := new(Pointer[T])
	p.current.Store(newRef(value), 0)
	return p
}

// Load finds the node and counts itself in one step, without touching the node.
func (p *Pointer[T]) Load() *Ref[T] {
	for {
		r, loads := p.current.Load()
		if p.current.CompareAndSwap(r, r, loads, loads+1) {
			return r
		}
	}
}

// Store replaces the value.
func (p *Pointer[T]) Store(value T) {
	fresh := newRef(value)
	for {
		old, loads := p.current.Load()
		if p.current.CompareAndSwap(old, fresh, loads, 0) {
			old.settle(loads)
			return
		}
	}
}

// Close frees the last node.
func (p *Pointer[T]) Close() {
	last, _ := p.current.Load()
	kit.Free(last)
}
