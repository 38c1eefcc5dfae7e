// Package cancellable is a bounded queue whose callers may give up.
package cancellable

import (
	"context"
	"sync"
)

// Queue is a monitor: mu guards items.
type Queue[T any] struct {
	mu                sync.Mutex
	notFull, notEmpty sync.Cond
	items             []T
	capacity          int
}

// New returns an empty queue that holds up to capacity values.
func New[T any](capacity int) *Queue[T] {
	q := &Queue[T]{capacity: capacity}
	q.notFull.L, q.notEmpty.L = &q.mu, &q.mu
	return q
}

// Put adds v at the back. It sleeps while the queue is full and ctx lasts.
func (q *Queue[T]) Put(ctx context.Context, v T) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if err := await(ctx, &q.notFull, func() bool { return len(q.items) < q.capacity }); err != nil {
		return err
	}
	q.items = append(q.items, v)
	q.notEmpty.Signal()
	return nil
}

// Take removes the value at the front. It sleeps while the queue is empty and ctx lasts.
func (q *Queue[T]) Take(ctx context.Context) (v T, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if err := await(ctx, &q.notEmpty, func() bool { return len(q.items) > 0 }); err != nil {
		return v, err
	}
	v, q.items = q.items[0], q.items[1:]
	q.notFull.Signal()
	return v, nil
}

// await gives up only while ready is false, so a Signal that it has used up was of no use to others.
func await(ctx context.Context, c *sync.Cond, ready func() bool) error {
	stop := context.AfterFunc(ctx, func() {
		c.L.Lock() // so that the caller is not between its test and its Wait
		defer c.L.Unlock()
		c.Broadcast()
	})
	defer stop()
	for !ready() {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.Wait()
	}
	return nil
}
