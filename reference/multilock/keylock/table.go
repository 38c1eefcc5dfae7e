// Package keylock locks sets of keys, all or nothing.
package keylock

import (
	"cmp"
	"context"
	"sync"
)

// Table cannot deadlock, since a call holds no key while it waits.
type Table[K cmp.Ordered] struct {
	mu   sync.Mutex
	held map[K]chan struct{} // closed when the key is released
}

// New returns a table in which no key is locked.
func New[K cmp.Ordered]() *Table[K] { return &Table[K]{held: map[K]chan struct{}{}} }

// Lock takes all the keys, or none if ctx ends first.
func (t *Table[K]) Lock(ctx context.Context, keys []K) error {
	for released := t.try(keys); released != nil; released = t.try(keys) {
		select {
		case <-released:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// try takes all the keys and returns nil, or returns the channel of one that is held.
func (t *Table[K]) try(keys []K) <-chan struct{} {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, key := range keys {
		if released := t.held[key]; released != nil {
			return released
		}
	}
	released := make(chan struct{})
	for _, key := range keys {
		t.held[key] = released
	}
	return nil
}

// Unlock releases the keys of one Lock, which share a channel.
func (t *Table[K]) Unlock(keys []K) {
	t.mu.Lock()
	defer t.mu.Unlock()
	close(t.held[keys[0]])
	for _, key := range keys {
		delete(t.held, key)
	}
}
