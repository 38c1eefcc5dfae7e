package kit

import (
	"slices"
	"sync/atomic"
)

// The objects in this file are the rungs of the consensus hierarchy. Each method is one atomic
// step, which orders memory as the types of sync/atomic do.

// Consensus lets any number of threads agree on one value, once and for all.
type Consensus[T any] struct{ decided atomic.Pointer[T] }

// Decide proposes a value, and returns the first that anybody has proposed.
func (c *Consensus[T]) Decide(proposal T) T {
	c.decided.CompareAndSwap(nil, &proposal)
	return *c.decided.Load()
}

// Queue is a first-in, first-out queue for two dequeuers, and is empty at first. Any thread may
// enqueue. Under `lockstep check` a third dequeuer breaks the rules. Use inside New binds nobody.
type Queue[T any] struct{ items atomic.Pointer[[]T] }

// Enqueue adds an item at the back.
func (q *Queue[T]) Enqueue(item T) {
	update(&q.items, func(items []T) []T { return append(slices.Clip(items), item) })
}

// Dequeue removes the item at the front; ok is false if there is none.
func (q *Queue[T]) Dequeue() (item T, ok bool) {
	items := update(&q.items, func(items []T) []T { return items[min(len(items), 1):] })
	if len(items) == 0 {
		return item, false
	}
	return items[0], true
}

// Assign23 is the (2,3)-assignment object: three fields, numbered from 0, of which a step writes
// two or reads one. Each starts at T's zero value.
type Assign23[T any] struct{ fields atomic.Pointer[[3]T] }

// Assign sets field i0 to v0 and field i1 to v1. If they are the same field, it gets v1.
func (a *Assign23[T]) Assign(v0, v1 T, i0, i1 int) {
	update(&a.fields, func(fields [3]T) [3]T {
		fields[i0], fields[i1] = v0, v1
		return fields
	})
}

// Read returns field i.
func (a *Assign23[T]) Read(i int) T { return unbox(a.fields.Load())[i] }

// update replaces the value in a box atomically, and returns the old one.
func update[T any](box *atomic.Pointer[T], change func(T) T) T {
	for {
		if old := box.Load(); box.CompareAndSwap(old, new(change(unbox(old)))) {
			return unbox(old)
		}
	}
}
