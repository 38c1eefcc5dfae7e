// Package singleflight keeps a sync.OnceValue for each key, and every call waits for it on a goroutine.
package singleflight

import (
	"context"
	"sync"
)

type Cache[K comparable, V any] struct {
	sync.RWMutex
	f    func(K) V
	once map[K]func() V
}

func New[K comparable, V any](compute func(K) V) *Cache[K, V] {
	return &Cache[K, V]{f: compute, once: make(map[K]func() V)}
}

func (c *Cache[K, V]) Get(ctx context.Context, key K) (V, error) {
	c.RLock()
	get, ok := c.once[key]
	c.RUnlock()
	if !ok {
		c.Lock()
		if get, ok = c.once[key]; !ok {
			get = sync.OnceValue(func() V { return c.f(key) })
			c.once[key] = get
		}
		c.Unlock()
	}
	if ctx.Done() == nil {
		return get(), nil
	}
	result := make(chan V, 1)
	go func() { result <- get() }()
	select {
	case v := <-result:
		return v, nil
	case <-ctx.Done():
		var zero V
		return zero, ctx.Err()
	}
}
