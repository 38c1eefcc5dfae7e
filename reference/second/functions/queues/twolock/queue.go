// Package twolock has spin locks of its own. Its links are plain: a shared count tells Dequeue
// when there is one to read.
package twolock

import (
	"runtime"
	"sync/atomic"
)

type item[T any] struct {
	value T
	next  *item[T]
}

type end[T any] struct {
	busy int32
	at   *item[T]
}

func (e *end[T]) lock() {
	for atomic.SwapInt32(&e.busy, 1) == 1 {
		runtime.Gosched()
	}
}

func (e *end[T]) unlock() { atomic.StoreInt32(&e.busy, 0) }

type Queue[T any] struct {
	count       int64
	front, back end[T]
}

func New[T any]() *Queue[T] {
	q := new(Queue[T])
	q.front.at = new(item[T])
	q.back.at = q.front.at
	return q
}

func (q *Queue[T]) Enqueue(v T) {
	q.back.lock()
	defer q.back.unlock()
	q.back.at.next = &item[T]{value: v}
	q.back.at = q.back.at.next
	atomic.AddInt64(&q.count, 1)
}

func (q *Queue[T]) Dequeue() (v T, ok bool) {
	q.front.lock()
	defer q.front.unlock()
	if atomic.LoadInt64(&q.count) == 0 {
		return v, false
	}
	q.front.at = q.front.at.next
	v, q.front.at.value = q.front.at.value, v
	atomic.AddInt64(&q.count, -1)
	return v, true
}
