// Package twolock keeps two slices. The ends meet only when the front has run dry and takes over
// all that has gathered at the back.
package twolock

import "sync"

type batch[T any] struct {
	sync.Mutex
	values []T
}

type Queue[T any] struct{ front, back batch[T] }

func New[T any]() *Queue[T] { return new(Queue[T]) }

func (q *Queue[T]) Enqueue(v T) {
	q.back.Lock()
	defer q.back.Unlock()
	q.back.values = append(q.back.values, v)
}

func (q *Queue[T]) Dequeue() (v T, ok bool) {
	q.front.Lock()
	defer q.front.Unlock()
	if len(q.front.values) == 0 {
		q.back.Lock()
		q.front.values, q.back.values = q.back.values, nil
		q.back.Unlock()
	}
	if len(q.front.values) == 0 {
		return v, false
	}
	v, q.front.values = q.front.values[0], q.front.values[1:]
	return v, true
}
