// Package lockfree follows the paper's pseudocode line by line, with unsafe.Pointer.
package lockfree

import (
	"sync/atomic"
	"unsafe"
)

type cell[T any] struct {
	next unsafe.Pointer
	item T
}

type MSQueue[T any] struct{ head, tail unsafe.Pointer }

func New[T any]() *MSQueue[T] {
	dummy := unsafe.Pointer(new(cell[T]))
	return &MSQueue[T]{head: dummy, tail: dummy}
}

func (q *MSQueue[T]) Enqueue(item T) {
	c := unsafe.Pointer(&cell[T]{item: item})
	var tail unsafe.Pointer
	for {
		tail = atomic.LoadPointer(&q.tail)
		next := atomic.LoadPointer(&(*cell[T])(tail).next)
		if tail != atomic.LoadPointer(&q.tail) {
			continue
		}
		if next != nil {
			atomic.CompareAndSwapPointer(&q.tail, tail, next)
		} else if atomic.CompareAndSwapPointer(&(*cell[T])(tail).next, nil, c) {
			break
		}
	}
	atomic.CompareAndSwapPointer(&q.tail, tail, c)
}

func (q *MSQueue[T]) Dequeue() (T, bool) {
	for {
		head := atomic.LoadPointer(&q.head)
		tail := atomic.LoadPointer(&q.tail)
		next := atomic.LoadPointer(&(*cell[T])(head).next)
		switch {
		case head != atomic.LoadPointer(&q.head):
		case head == tail && next == nil:
			return *new(T), false
		case head == tail:
			atomic.CompareAndSwapPointer(&q.tail, tail, next)
		default:
			item := (*cell[T])(next).item
			if atomic.CompareAndSwapPointer(&q.head, head, next) {
				return item, true
			}
		}
	}
}
