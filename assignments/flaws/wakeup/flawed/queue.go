// Package flawed is the code to break. The grader runs its own copy, so changing this one has no effect.
package flawed

import "sync"

const capacity = 2

// Queue is a bounded queue that signals only when it stops being empty, or stops being full.
type Queue struct {
	mu                sync.Mutex
	notEmpty, notFull sync.Cond
	items             []int
}

// New returns an empty queue.
func New() *Queue {
	q := &Queue{}
	q.notEmpty.L, q.notFull.L = &q.mu, &q.mu
	return q
}

// Put waits for room, and adds item.
func (q *Queue) Put(item int) {
	q.mu.Lock()
	for len(q.items) == capacity {
		q.notFull.Wait()
	}
	q.items = append(q.items, item)
	if len(q.items) == 1 {
		q.notEmpty.Signal()
	}
	q.mu.Unlock()
}

// Take waits for an item, and removes the oldest.
func (q *Queue) Take() int {
	q.mu.Lock()
	for len(q.items) == 0 {
		q.notEmpty.Wait()
	}
	item := q.items[0]
	q.items = q.items[1:]
	if len(q.items) == capacity-1 {
		q.notFull.Signal()
	}
	q.mu.Unlock()
	return item
}
