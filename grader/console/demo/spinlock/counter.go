// Package counter is wrong on purpose: a thread that stops inside Next holds up all others.
package counter

import "sync/atomic"

// Counter hands out consecutive numbers.
type Counter struct {
	busy  atomic.Bool
	value int
}

// New returns a counter at 0.
func New(n int) *Counter { return &Counter{} }

// Next returns the counter's value and adds 1 to it.
func (c *Counter) Next(id int) int {
	for !c.busy.CompareAndSwap(false, true) {
	}
	seen := c.value
	c.value++
	c.busy.Store(false)
	return seen
}
