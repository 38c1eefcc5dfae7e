// Package recycling follows the paper line by line. Its free list is linked through the same next
// as the queue.
package recycling

import "lockstep/assignments/kit"

type cell[T any] struct {
	value kit.Cell[T]
	next  ref[T]
}

type ref[T any] struct{ kit.Stamped[cell[T]] }

type counted[T any] struct {
	ptr   *cell[T]
	count int
}

func (r *ref[T]) get() counted[T] {
	ptr, count := r.Load()
	return counted[T]{ptr, count}
}

func (r *ref[T]) set(ptr *cell[T]) { r.Store(ptr, r.get().count+1) }

func (r *ref[T]) cas(old counted[T], ptr *cell[T]) bool {
	return r.CompareAndSwap(old.ptr, ptr, old.count, old.count+1)
}

type Queue[T any] struct{ head, tail, spare ref[T] }

func New[T any]() *Queue[T] {
	q, dummy := new(Queue[T]), new(cell[T])
	q.head.set(dummy)
	q.tail.set(dummy)
	return q
}

func (q *Queue[T]) newCell() *cell[T] {
	for top := q.spare.get(); top.ptr != nil; top = q.spare.get() {
		if q.spare.cas(top, top.ptr.next.get().ptr) {
			return top.ptr
		}
	}
	return new(cell[T])
}

func (q *Queue[T]) free(c *cell[T]) {
	for done := false; !done; {
		top := q.spare.get()
		c.next.set(top.ptr)
		done = q.spare.cas(top, c)
	}
}

func (q *Queue[T]) Enqueue(v T) {
	c := q.newCell()
	c.value.Store(v)
	c.next.set(nil)
	for {
		tail := q.tail.get()
		next := tail.ptr.next.get()
		if tail != q.tail.get() {
			continue
		}
		if next.ptr != nil {
			q.tail.cas(tail, next.ptr)
		} else if tail.ptr.next.cas(next, c) {
			q.tail.cas(tail, c)
			return
		}
	}
}

func (q *Queue[T]) Dequeue() (T, bool) {
	for {
		head, tail := q.head.get(), q.tail.get()
		next := head.ptr.next.get()
		if head != q.head.get() {
			continue
		}
		if head.ptr == tail.ptr {
			if next.ptr == nil {
				return *new(T), false
			}
			q.tail.cas(tail, next.ptr)
		} else if v := next.ptr.value.Load(); q.head.cas(head, next.ptr) {
			q.free(head.ptr)
			return v, true
		}
	}
}
