// Package keylock has a counted lock for each key in use, and takes them in rising order.
package keylock

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

type entry struct {
	lock  chan struct{}
	users int
}

type Table[K cmp.Ordered] struct {
	mu      sync.Mutex
	entries map[K]*entry
}

func New[K cmp.Ordered]() *Table[K] { return &Table[K]{entries: make(map[K]*entry)} }

func (t *Table[K]) use(key K, change int) *entry {
	t.mu.Lock()
	defer t.mu.Unlock()
	e, ok := t.entries[key]
	if !ok {
		e = &entry{lock: make(chan struct{}, 1)}
		t.entries[key] = e
	}
	e.users += change
	if e.users == 0 {
		delete(t.entries, key)
	}
	return e
}

func ordered[K cmp.Ordered](keys []K) []K {
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (t *Table[K]) Lock(ctx context.Context, keys []K) error {
	keys = ordered(keys)
	for i, key := range keys {
		select {
		case t.use(key, +1).lock <- struct{}{}:
		case <-ctx.Done():
			t.use(key, -1)
			t.Unlock(keys[:i])
			return ctx.Err()
		}
	}
	return nil
}

func (t *Table[K]) Unlock(keys []K) {
	for _, key := range ordered(keys) {
		<-t.use(key, 0).lock
		t.use(key, -1)
	}
}
