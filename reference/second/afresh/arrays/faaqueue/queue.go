// Package faaqueue has long segments of padded slots, and looks a few times before it spoils one.
package faaqueue

import (
	"runtime"
	"sync/atomic"
)

const length = 1000

type cell[T any] struct {
	state uint32 // 0 fresh, 1 written, 2 spoilt
	item  T
	_     [48]byte
}

type block[T any] struct {
	enq, deq int64
	cells    []cell[T]
	next     atomic.Pointer[block[T]]
}

type Queue[T any] struct{ head, tail atomic.Pointer[block[T]] }

func newBlock[T any]() *block[T] { return &block[T]{cells: make([]cell[T], length)} }

func New[T any]() *Queue[T] {
	var q Queue[T]
	b := newBlock[T]()
	q.head.Store(b)
	q.tail.Store(b)
	return &q
}

func (q *Queue[T]) Enqueue(v T) {
retry:
	b := q.tail.Load()
	n := atomic.AddInt64(&b.enq, 1)
	if n <= length {
		c := &b.cells[n-1]
		c.item = v
		if !atomic.CompareAndSwapUint32(&c.state, 0, 1) {
			goto retry
		}
		return
	}
	if next := b.next.Load(); next != nil {
		q.tail.CompareAndSwap(b, next)
		goto retry
	}
	fresh := newBlock[T]()
	fresh.enq, fresh.cells[0].item, fresh.cells[0].state = 1, v, 1
	if !b.next.CompareAndSwap(nil, fresh) {
		goto retry
	}
}

func (q *Queue[T]) Dequeue() (T, bool) {
	var zero T
	for {
		b := q.head.Load()
		if d := atomic.LoadInt64(&b.deq); d < length && d >= atomic.LoadInt64(&b.enq) {
			return zero, false
		}
		n := atomic.AddInt64(&b.deq, 1)
		if n > length {
			next := b.next.Load()
			if next == nil {
				return zero, false
			}
			q.head.CompareAndSwap(b, next)
			continue
		}
		c := &b.cells[n-1]
		for i := 0; i < 3 && atomic.LoadUint32(&c.state) == 0; i++ {
			runtime.Gosched()
		}
		if atomic.LoadUint32(&c.state) == 1 || !atomic.CompareAndSwapUint32(&c.state, 0, 2) {
			return c.item, true
		}
	}
}
