// Package buffered hands values straight to those who wait, as Go's runtime does.
package buffered

import "sync"

type sleeper[T any] struct {
	v    T
	ok   bool
	gate sync.Mutex
}

type Channel[T any] struct {
	sync.Mutex
	ring         []T
	head, count  int
	closed       bool
	sendq, recvq []*sleeper[T]
}

func New[T any](capacity int) *Channel[T] { return &Channel[T]{ring: make([]T, capacity)} }

func (c *Channel[T]) sleep(q *[]*sleeper[T], v T) (T, bool) {
	s := &sleeper[T]{v: v}
	s.gate.Lock()
	*q = append(*q, s)
	c.Unlock()
	s.gate.Lock()
	return s.v, s.ok
}

func wake[T any](q *[]*sleeper[T], v T, ok bool) T {
	s := (*q)[0]
	*q = (*q)[1:]
	v, s.v, s.ok = s.v, v, ok
	s.gate.Unlock()
	return v
}

func (c *Channel[T]) add(v T) {
	c.ring[(c.head+c.count)%len(c.ring)] = v
	c.count++
}

func (c *Channel[T]) Send(v T) bool {
	c.Lock()
	open := !c.closed
	switch {
	case !open:
	case len(c.recvq) > 0:
		wake(&c.recvq, v, true)
	case c.count < len(c.ring):
		c.add(v)
	default:
		_, ok := c.sleep(&c.sendq, v)
		return ok
	}
	c.Unlock()
	return open
}

func (c *Channel[T]) Receive() (v T, ok bool) {
	c.Lock()
	if c.count == 0 && !c.closed {
		return c.sleep(&c.recvq, v)
	}
	defer c.Unlock()
	if c.count == 0 {
		return v, false
	}
	v = c.ring[c.head]
	c.head, c.count = (c.head+1)%len(c.ring), c.count-1
	if len(c.sendq) > 0 {
		c.add(wake(&c.sendq, v, true))
	}
	return v, true
}

func (c *Channel[T]) Close() {
	c.Lock()
	defer c.Unlock()
	c.closed = true
	var zero T
	for len(c.recvq) > 0 {
		wake(&c.recvq, zero, false)
	}
	for len(c.sendq) > 0 {
		wake(&c.sendq, zero, false)
	}
}
