// Package counted only borrows the count beside the pointer, until a Load has raised the node's own.
// As in C++, the value and its count are two nodes.
package counted

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// installed is the pointer's own share of a count. No number of releases uses it up.
const installed = 1 << 40

type Ref[T any] struct {
	count atomic.Int64
	value *T
}

type Pointer[T any] struct{ slot kit.Stamped[Ref[T]] }

func New[T any](value T) *Pointer[T] {
	var p Pointer[T]
	p.Store(value)
	return &p
}

func (p *Pointer[T]) Load() *Ref[T] {
	r, borrowed := p.slot.Load()
	for !p.slot.CompareAndSwap(r, r, borrowed, borrowed+1) {
		r, borrowed = p.slot.Load()
	}
	r.count.Add(1)
	for {
		now, borrowed := p.slot.Load()
		if now != r {
			r.drop(1) // Store counts the loan as a reference
			return r
		}
		if p.slot.CompareAndSwap(r, r, borrowed, borrowed-1) {
			return r
		}
	}
}

func (p *Pointer[T]) Store(value T) {
	r := kit.Alloc[Ref[T]]()
	r.value = kit.Alloc[T]()
	*r.value = value
	r.count.Store(installed)
	p.exchange(r)
}

func (p *Pointer[T]) Close() { p.exchange(nil) }

func (p *Pointer[T]) exchange(r *Ref[T]) {
	old, borrowed := p.slot.Load()
	for !p.slot.CompareAndSwap(old, r, borrowed, 0) {
		old, borrowed = p.slot.Load()
	}
	if old != nil {
		old.drop(installed - int64(borrowed))
	}
}

func (r *Ref[T]) drop(n int64) {
	if r.count.Add(-n) > 0 {
		return
	}
	kit.Free(r.value)
	kit.Free(r)
}

func (r *Ref[T]) Get() *T  { return r.value }
func (r *Ref[T]) Release() { r.drop(1) }
