// Package semaphore keeps a count and a list of waiters, with a channel for a lock.
package semaphore

import (
	"context"
	"slices"
)

type waiter struct {
	n       int
	granted chan struct{}
}

type Semaphore struct {
	mu   chan struct{}
	free int
	line []*waiter
}

func New(permits int) *Semaphore { return &Semaphore{mu: make(chan struct{}, 1), free: permits} }

func (s *Semaphore) Acquire(ctx context.Context, n int) error {
	w := &waiter{n, make(chan struct{})}
	s.change(func() { s.line = append(s.line, w) })
	select {
	case <-w.granted:
		return nil
	case <-ctx.Done():
	}
	s.change(func() {
		if at := slices.Index(s.line, w); at >= 0 {
			s.line = slices.Delete(s.line, at, at+1)
		} else {
			s.free += w.n
		}
	})
	return ctx.Err()
}

func (s *Semaphore) Release(n int) { s.change(func() { s.free += n }) }

// change serves the line after every change.
func (s *Semaphore) change(f func()) {
	s.mu <- struct{}{}
	f()
	for len(s.line) > 0 && s.line[0].n <= s.free {
		s.free -= s.line[0].n
		close(s.line[0].granted)
		s.line = s.line[1:]
	}
	<-s.mu
}
