// Package epoch starts an epoch with every node that it retires, and frees those older than the oldest call.
package epoch

import (
	"math"
	"slices"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type node[T any] struct {
	v    T
	next atomic.Pointer[node[T]]
}

type garbage[T any] struct {
	n    *node[T]
	when int64
}

type Queue[T comparable] struct {
	head, tail atomic.Pointer[node[T]]
	clock      atomic.Int64
	since      []atomic.Int64
	limbo      [][]garbage[T]
}

func New[T comparable](n int) *Queue[T] {
	q := &Queue[T]{since: make([]atomic.Int64, n), limbo: make([][]garbage[T], n)}
	for i := range q.since {
		q.since[i].Store(math.MaxInt64)
	}
	q.head.Store(kit.Alloc[node[T]]())
	q.tail.Store(q.head.Load())
	return q
}

func (q *Queue[T]) reading(id int, body func()) {
	q.since[id].Store(q.clock.Load())
	body()
	q.since[id].Store(math.MaxInt64)
}

func (q *Queue[T]) Enqueue(id int, item T) {
	n := kit.Alloc[node[T]]()
	n.v = item
	q.reading(id, func() {
		t := q.tail.Load()
		for ; !t.next.CompareAndSwap(nil, n); t = q.tail.Load() {
			q.tail.CompareAndSwap(t, t.next.Load())
		}
		q.tail.CompareAndSwap(t, n)
	})
}

func (q *Queue[T]) Dequeue(id int) (item T, ok bool) {
	q.reading(id, func() {
		for !ok {
			h := q.head.Load()
			next := h.next.Load()
			if next == nil {
				return
			}
			if q.tail.Load() == h {
				q.tail.CompareAndSwap(h, next)
			}
			if ok = q.head.CompareAndSwap(h, next); ok {
				item = next.v
				q.limbo[id] = append(q.limbo[id], garbage[T]{h, q.clock.Add(1)})
			}
		}
	})
	if len(q.limbo[id]) >= 16 {
		q.collect(id)
	}
	return item, ok
}

func (q *Queue[T]) collect(id int) {
	oldest := int64(math.MaxInt64)
	for i := range q.since {
		oldest = min(oldest, q.since[i].Load())
	}
	q.limbo[id] = slices.DeleteFunc(q.limbo[id], func(g garbage[T]) bool {
		if g.when <= oldest {
			kit.Free(g.n)
		}
		return g.when <= oldest
	})
}

func (q *Queue[T]) Contains(id int, item T) (found bool) {
	q.reading(id, func() {
		for n := q.head.Load().next.Load(); n != nil && !found; n = n.next.Load() {
			found = n.v == item
		}
	})
	return found
}

func (q *Queue[T]) Close() {
	for ok := true; ok; {
		_, ok = q.Dequeue(0)
	}
	for id := range q.limbo {
		q.collect(id)
	}
	kit.Free(q.head.Load())
}
