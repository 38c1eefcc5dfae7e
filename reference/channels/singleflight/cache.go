// Package singleflight is a cache that computes each key's value once.
package singleflight

import (
	"context"
	"sync"
)

// entry's value is written before ready is closed, and read only after.
type entry[V any] struct {
	value V
	ready chan struct{}
}

// Cache holds mu only to find or add an entry.
type Cache[K comparable, V any] struct {
	compute func(K) V
	mu      sync.Mutex
	entries map[K]*entry[V]
}

// New returns an empty cache.
func New[K comparable, V any](compute func(K) V) *Cache[K, V] {
	return &Cache[K, V]{compute: compute, entries: map[K]*entry[V]{}}
}

// Get waits for the key's value for as long as ctx lasts.
func (c *Cache[K, V]) Get(ctx context.Context, key K) (none V, err error) {
	e := c.entryFor(key)
	select {
	case <-e.ready:
		return e.value, nil
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// entryFor computes on a goroutine that belongs to no caller, so that any of them may leave.
func (c *Cache[K, V]) entryFor(key K) *entry[V] {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := c.entries[key]
	if e == nil {
		e = &entry[V]{ready: make(chan struct{})}
		c.entries[key] = e
		go func() {
			e.value = c.compute(key)
			close(e.ready)
		}()
	}
	return e
}
