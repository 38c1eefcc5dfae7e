// Package cancellable has one condition, and wakes everybody after every call: each call derives a
// context, and cancelling it on the way out runs the callback.
package cancellable

import (
	"container/list"
	"context"
	"sync"
)

type Queue[T any] struct {
	changed *sync.Cond
	items   *list.List
	limit   int
}

func New[T any](limit int) Queue[T] {
	return Queue[T]{sync.NewCond(&sync.Mutex{}), list.New(), limit}
}

func when(ctx context.Context, changed *sync.Cond, possible func() bool, act func()) error {
	ctx, leave := context.WithCancel(ctx)
	defer leave()
	context.AfterFunc(ctx, func() {
		changed.L.Lock()
		defer changed.L.Unlock()
		changed.Broadcast()
	})
	changed.L.Lock()
	defer changed.L.Unlock()
	for ; ctx.Err() == nil; changed.Wait() {
		if possible() {
			act()
			return nil
		}
	}
	return ctx.Err()
}

func (q Queue[T]) Put(ctx context.Context, item T) error {
	return when(ctx, q.changed, func() bool { return q.items.Len() < q.limit }, func() { q.items.PushBack(item) })
}

func (q Queue[T]) Take(ctx context.Context) (item T, err error) {
	err = when(ctx, q.changed, func() bool { return q.items.Len() > 0 }, func() { item = q.items.Remove(q.items.Front()).(T) })
	return item, err
}
