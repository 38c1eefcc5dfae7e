// Package counter is a right solution of the warm-up.
package counter

import "sync/atomic"

// Counter hands out consecutive numbers.
type Counter struct {
	value atomic.Int64
}

// New returns a counter at 0.
func New(n int) *Counter { return &Counter{} }

// Next returns the counter's value and adds 1 to it.
func (c *Counter) Next(id int) int {
	for {
		seen := c.value.Load()
		if c.value.CompareAndSwap(seen, seen+1) {
			return int(seen)
		}
	}
}
