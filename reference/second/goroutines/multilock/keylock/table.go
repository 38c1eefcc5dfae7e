// Package keylock is a monitor. A goroutine watches the context of each call that waits.
package keylock

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

type Table[K cmp.Ordered] struct {
	cond *sync.Cond
	busy map[K]struct{}
}

func New[K cmp.Ordered]() *Table[K] {
	return &Table[K]{sync.NewCond(new(sync.Mutex)), map[K]struct{}{}}
}

func (t *Table[K]) taken(k K) bool {
	_, ok := t.busy[k]
	return ok
}

func (t *Table[K]) Lock(ctx context.Context, keys []K) error {
	t.cond.L.Lock()
	defer t.cond.L.Unlock()
	if slices.ContainsFunc(keys, t.taken) {
		over := make(chan struct{})
		defer close(over)
		go func() {
			select {
			case <-ctx.Done():
				t.cond.L.Lock()
				t.cond.Broadcast()
				t.cond.L.Unlock()
			case <-over:
			}
		}()
	}
	for ctx.Err() == nil {
		if !slices.ContainsFunc(keys, t.taken) {
			for _, k := range keys {
				t.busy[k] = struct{}{}
			}
			return nil
		}
		t.cond.Wait()
	}
	return ctx.Err()
}

func (t *Table[K]) Unlock(keys []K) {
	t.cond.L.Lock()
	for _, k := range keys {
		delete(t.busy, k)
	}
	t.cond.L.Unlock()
	t.cond.Broadcast()
}
