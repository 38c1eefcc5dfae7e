// Package lockfree is a list of arrays whose slots are claimed by fetch-and-add, after Ramalhete
// and Correia's FAAArrayQueue.
package lockfree

import "sync/atomic"

const slots = 8

type segment[T any] struct {
	puts, takes atomic.Int64
	slot        [slots]atomic.Pointer[T]
	next        atomic.Pointer[segment[T]]
}

type Segments[T any] struct {
	head, tail atomic.Pointer[segment[T]]
	spoiled    *T // left by a taker that came before the putter
}

func New[T any]() *Segments[T] {
	q, first := &Segments[T]{spoiled: new(T)}, new(segment[T])
	q.head.Store(first)
	q.tail.Store(first)
	return q
}

func (q *Segments[T]) Enqueue(v T) {
	for {
		last := q.tail.Load()
		if i := last.puts.Add(1) - 1; i < slots {
			if last.slot[i].CompareAndSwap(nil, &v) {
				return
			}
			continue
		}
		// A new segment is born with its first value, so takers cannot spoil slots for ever.
		fresh := new(segment[T])
		fresh.puts.Store(1)
		fresh.slot[0].Store(&v)
		linked := last.next.CompareAndSwap(nil, fresh)
		q.tail.CompareAndSwap(last, last.next.Load())
		if linked {
			return
		}
	}
}

func (q *Segments[T]) Dequeue() (v T, ok bool) {
	for {
		first := q.head.Load()
		if first.takes.Load() >= first.puts.Load() && first.next.Load() == nil {
			return v, false
		}
		if i := first.takes.Add(1) - 1; i < slots {
			if b := first.slot[i].Swap(q.spoiled); b != nil {
				return *b, true
			}
			continue
		}
		next := first.next.Load()
		if next == nil {
			return v, false
		}
		q.head.CompareAndSwap(first, next)
	}
}
