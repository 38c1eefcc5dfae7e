// Package buffered is a bounded queue that can be closed.
package buffered

import "sync"

// Channel is a monitor: mu guards items and closed.
type Channel[T any] struct {
	mu                sync.Mutex
	notFull, notEmpty sync.Cond
	items             []T
	capacity          int
	closed            bool
}

// New returns an open, empty channel that holds up to capacity values.
func New[T any](capacity int) *Channel[T] {
	c := &Channel[T]{capacity: capacity}
	c.notFull.L, c.notEmpty.L = &c.mu, &c.mu
	return c
}

// Send adds v at the back, unless the channel is closed before there is room.
func (c *Channel[T]) Send(v T) (sent bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(c.items) == c.capacity && !c.closed {
		c.notFull.Wait()
	}
	if c.closed {
		return false
	}
	c.items = append(c.items, v)
	c.notEmpty.Signal()
	return true
}

// Receive removes the value at the front, unless the channel is closed and empty.
func (c *Channel[T]) Receive() (v T, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(c.items) == 0 && !c.closed {
		c.notEmpty.Wait()
	}
	if len(c.items) == 0 {
		return v, false
	}
	v, c.items = c.items[0], c.items[1:]
	c.notFull.Signal()
	return v, true
}

// Close ends all sending, and wakes everybody.
func (c *Channel[T]) Close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	c.notFull.Broadcast()
	c.notEmpty.Broadcast()
}
