// Package epoch defers functions, files them under the epoch in which the call began, and so waits
// three epochs. It tries to advance only now and then.
package epoch

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

const every = 25

type link[T any] struct {
	v    T
	next atomic.Pointer[link[T]]
}

type local struct {
	active atomic.Bool
	epoch  atomic.Uint64
	bags   map[uint64][]func()
	count  int
}

type Queue[T comparable] struct {
	front, back atomic.Pointer[link[T]]
	global      atomic.Uint64
	locals      []*local
}

func New[T comparable](n int) *Queue[T] {
	q := new(Queue[T])
	for range n {
		q.locals = append(q.locals, &local{bags: map[uint64][]func(){}})
	}
	q.front.Store(kit.Alloc[link[T]]())
	q.back.Store(q.front.Load())
	return q
}

func (q *Queue[T]) pin(id int) *local {
	l := q.locals[id]
	l.active.Store(true)
	l.epoch.Store(q.global.Load())
	return l
}

func (l *local) empty(before uint64) {
	for epoch, bag := range l.bags {
		if epoch < before {
			for _, free := range bag {
				free()
			}
			delete(l.bags, epoch)
		}
	}
}

func (q *Queue[T]) collect(l *local) {
	g := q.global.Load()
	if g >= 2 {
		l.empty(g - 2)
	}
	for _, other := range q.locals {
		if other.active.Load() && other.epoch.Load() != g {
			return
		}
	}
	q.global.CompareAndSwap(g, g+1)
}

func (q *Queue[T]) Enqueue(id int, item T) {
	n := kit.Alloc[link[T]]()
	n.v = item
	l := q.pin(id)
	for done := false; !done; {
		back := q.back.Load()
		if next := back.next.Load(); next != nil {
			q.back.CompareAndSwap(back, next)
		} else if done = back.next.CompareAndSwap(nil, n); done {
			q.back.CompareAndSwap(back, n)
		}
	}
	l.active.Store(false)
}

func (q *Queue[T]) Dequeue(id int) (item T, ok bool) {
	l := q.pin(id)
	for !ok {
		front, back := q.front.Load(), q.back.Load()
		next := front.next.Load()
		if next == nil {
			break
		}
		if front == back {
			q.back.CompareAndSwap(back, next)
		} else if ok = q.front.CompareAndSwap(front, next); ok {
			item = next.v
			epoch := l.epoch.Load()
			l.bags[epoch] = append(l.bags[epoch], func() { kit.Free(front) })
		}
	}
	l.active.Store(false)
	if l.count++; l.count%every == 0 {
		q.collect(l)
	}
	return item, ok
}

func (q *Queue[T]) Contains(id int, item T) (found bool) {
	l := q.pin(id)
	for n := q.front.Load().next.Load(); n != nil && !found; n = n.next.Load() {
		found = n.v == item
	}
	l.active.Store(false)
	return found
}

func (q *Queue[T]) Close() {
	for _, l := range q.locals {
		l.empty(q.global.Load() + 1)
	}
	for n := q.front.Load(); n != nil; n = q.front.Load() {
		q.front.Store(n.next.Load())
		kit.Free(n)
	}
}
