// Package pool has no locks: a thread spins until its slot shows the turn that its ticket names.
package pool

import (
	"runtime"
	"sync/atomic"
)

type Ring[T any] struct {
	in, out int64
	turns   []int64
	items   []T
}

func New[T any](capacity int) *Ring[T] {
	return &Ring[T]{turns: make([]int64, capacity), items: make([]T, capacity)}
}

func (r *Ring[T]) await(counter *int64, side int64) int64 {
	ticket, size := atomic.AddInt64(counter, 1)-1, int64(len(r.items))
	for atomic.LoadInt64(&r.turns[ticket%size]) != 2*(ticket/size)+side {
		runtime.Gosched()
	}
	return ticket % size
}

func (r *Ring[T]) Put(v T) {
	i := r.await(&r.in, 0)
	r.items[i] = v
	atomic.AddInt64(&r.turns[i], 1)
}

func (r *Ring[T]) Take() (v T) {
	i := r.await(&r.out, 1)
	v, r.items[i] = r.items[i], v
	atomic.AddInt64(&r.turns[i], 1)
	return v
}
