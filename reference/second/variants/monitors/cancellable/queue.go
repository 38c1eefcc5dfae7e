// Package cancellable gives each waiter a condition of its own, and hands items over directly.
package cancellable

import (
	"context"
	"fmt"
	"slices"
	"sync"
)

type waiter[T any] struct {
	item          T
	served, fired bool
	wake          *sync.Cond
}

type Queue[T any] struct {
	sync.Mutex
	ring            []T
	head, size      int
	putters, takers []*waiter[T]
}

func New[T any](capacity int) *Queue[T] { return &Queue[T]{ring: make([]T, capacity)} }

func (q *Queue[T]) wait(ctx context.Context, line *[]*waiter[T], item T) (T, error) {
	w := &waiter[T]{item: item, wake: sync.NewCond(q)}
	*line = append(*line, w)
	if ctx.Done() != nil {
		defer context.AfterFunc(ctx, func() {
			q.Lock()
			w.fired = true
			q.Unlock()
			w.wake.Signal()
		})()
	}
	for !w.served && !w.fired {
		w.wake.Wait()
	}
	if w.served {
		return w.item, nil
	}
	*line = slices.DeleteFunc(*line, func(other *waiter[T]) bool { return other == w })
	return item, fmt.Errorf("gave up waiting: %w", context.Cause(ctx))
}

func serve[T any](line *[]*waiter[T]) *waiter[T] {
	w := (*line)[0]
	*line, w.served = (*line)[1:], true
	w.wake.Signal()
	return w
}

func (q *Queue[T]) push(item T) {
	q.ring[(q.head+q.size)%len(q.ring)] = item
	q.size++
}

func (q *Queue[T]) Put(ctx context.Context, item T) error {
	err := ctx.Err()
	q.Lock()
	defer q.Unlock()
	switch {
	case err != nil:
	case len(q.takers) > 0:
		serve(&q.takers).item = item
	case q.size < len(q.ring):
		q.push(item)
	default:
		_, err = q.wait(ctx, &q.putters, item)
	}
	return err
}

func (q *Queue[T]) Take(ctx context.Context) (T, error) {
	var item T
	if ctx.Err() != nil {
		return item, ctx.Err()
	}
	q.Lock()
	defer q.Unlock()
	if q.size == 0 {
		return q.wait(ctx, &q.takers, item)
	}
	item = q.ring[q.head]
	q.head, q.size = (q.head+1)%len(q.ring), q.size-1
	if len(q.putters) > 0 {
		q.push(serve(&q.putters).item)
	}
	return item, nil
}
