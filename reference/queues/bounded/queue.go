// Package bounded is a bounded queue with a lock and a condition for each end.
package bounded

import (
	"sync"
	"sync/atomic"
)

// A node is counted in size only once it is linked, so size orders the plain accesses to next.
type node[T any] struct {
	value T
	next  *node[T]
}

// Queue is a queue for any number of threads.
type Queue[T any] struct {
	capacity int64
	size     atomic.Int64 // calls linearize where they change it

	notEmpty *sync.Cond // its lock guards head
	head     *node[T]   // a sentinel: the front value is in its successor

	notFull *sync.Cond // its lock guards tail
	tail    *node[T]
}

// New returns an empty queue that holds up to capacity values.
func New[T any](capacity int) *Queue[T] {
	sentinel := &node[T]{}
	return &Queue[T]{
		capacity: int64(capacity),
		notEmpty: sync.NewCond(new(sync.Mutex)), head: sentinel,
		notFull: sync.NewCond(new(sync.Mutex)), tail: sentinel,
	}
}

// Put adds v at the back. It sleeps while the queue is full.
func (q *Queue[T]) Put(v T) {
	q.notFull.L.Lock()
	for q.size.Load() == q.capacity {
		q.notFull.Wait()
	}
	q.tail.next = &node[T]{value: v}
	q.tail = q.tail.next
	wasEmpty := q.size.Add(1) == 1
	q.notFull.L.Unlock()
	if wasEmpty {
		wake(q.notEmpty)
	}
}

// Take removes the value at the front. It sleeps while the queue is empty.
func (q *Queue[T]) Take() T {
	q.notEmpty.L.Lock()
	for q.size.Load() == 0 {
		q.notEmpty.Wait()
	}
	q.head = q.head.next
	v := q.head.value
	wasFull := q.size.Add(-1) == q.capacity-1
	q.notEmpty.L.Unlock()
	if wasFull {
		wake(q.notFull)
	}
	return v
}

// wake takes the lock, so that nobody is between its test and its Wait. It wakes all, since the
// calls that follow this one will wake nobody.
func wake(c *sync.Cond) {
	c.L.Lock()
	defer c.L.Unlock()
	c.Broadcast()
}
