// Package counter is a lock-free counter built from Load and CompareAndSwap.
package counter

import "sync/atomic"

// Counter hands out consecutive numbers to any number of threads.
type Counter struct {
	value atomic.Int64
}

// New returns a counter at 0.
func New(n int) *Counter {
	return &Counter{}
}

// Next returns the counter's value and adds 1 to it.
func (c *Counter) Next(id int) int {
	// A swap fails only because another one succeeded, so some call always ends.
	for {
		seen := c.value.Load()
		if c.value.CompareAndSwap(seen, seen+1) {
			return int(seen)
		}
	}
}
