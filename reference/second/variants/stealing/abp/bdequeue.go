// Package abp keeps the top in a stamped reference to a boxed index, and stamps every change.
package abp

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

type BDEQueue[T any] struct {
	tasks  []atomic.Pointer[T]
	bottom atomic.Int32
	top    kit.Stamped[int]
}

func New[T any](capacity int) *BDEQueue[T] {
	q := &BDEQueue[T]{tasks: make([]atomic.Pointer[T], capacity)}
	q.top.Store(new(int), 0)
	return q
}

func (q *BDEQueue[T]) PushBottom(task T) {
	q.tasks[q.bottom.Load()].Store(&task)
	q.bottom.Add(1)
}

func (q *BDEQueue[T]) Steal() (T, bool) {
	var none T
	oldTop, stamp := q.top.Load()
	newTop := *oldTop + 1
	if int(q.bottom.Load()) <= *oldTop {
		return none, false
	}
	task := q.tasks[*oldTop].Load()
	if !q.top.CompareAndSwap(oldTop, &newTop, stamp, stamp+1) {
		return none, false
	}
	return *task, true
}

func (q *BDEQueue[T]) PopBottom() (T, bool) {
	var none T
	if q.bottom.Load() == 0 {
		return none, false
	}
	bottom := int(q.bottom.Add(-1))
	task := q.tasks[bottom].Load()
	oldTop, stamp := q.top.Load()
	if bottom > *oldTop {
		return *task, true
	}
	q.bottom.Store(0)
	if bottom == *oldTop && q.top.CompareAndSwap(oldTop, new(int), stamp, stamp+1) {
		return *task, true
	}
	q.top.Store(new(int), stamp+1)
	return none, false
}
