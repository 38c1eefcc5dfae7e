// Package memo is a cache that computes each value once.
package memo

import "sync"

// Memo remembers what a function has returned.
type Memo struct {
	compute func(key string) int
	mu      sync.Mutex // guards values, and is never held while computing
	values  map[string]func() int
}

// New makes an empty cache for compute.
func New(compute func(key string) int) *Memo {
	return &Memo{compute: compute, values: map[string]func() int{}}
}

// Get returns compute(key), which is called just once for each key.
func (m *Memo) Get(key string) int {
	m.mu.Lock()
	value, known := m.values[key]
	if !known {
		value = sync.OnceValue(func() int { return m.compute(key) })
		m.values[key] = value
	}
	m.mu.Unlock()
	return value()
}
