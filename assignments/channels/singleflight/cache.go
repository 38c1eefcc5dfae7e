// Package singleflight is a cache that computes each key's value once, however many ask for it. The
// handout is ../README.md.
package singleflight

import "context"

// Cache is for any number of threads.
type Cache[K comparable, V any] struct {
	// TODO: compute, and an entry for each key that has been asked for.
}

// New returns an empty cache.
func New[K comparable, V any](compute func(K) V) *Cache[K, V] {
	panic("TODO: implement New (1 line)")
}

// Get returns the key's value, or ctx.Err() if ctx ends before that has been computed.
func (c *Cache[K, V]) Get(ctx context.Context, key K) (V, error) {
	// You are the first to ask, and ctx ends while compute runs. How do you get away?
	panic("TODO: implement Get (about 19 lines)")
}
