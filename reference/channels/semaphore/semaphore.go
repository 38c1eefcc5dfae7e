// Package semaphore is a weighted semaphore made of two channels.
package semaphore

import "context"

// Semaphore lets only the first in line collect permits, so no two calls each sit on a part of them.
type Semaphore struct {
	turn  chan struct{} // full while some call collects; its blocked senders are the line
	taken chan struct{} // has a token for each permit that is out
}

// New returns a semaphore with so many permits.
func New(permits int) *Semaphore {
	return &Semaphore{turn: make(chan struct{}, 1), taken: make(chan struct{}, permits)}
}

// Acquire takes n permits, or none if ctx ends first.
func (s *Semaphore) Acquire(ctx context.Context, n int) error {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	for got := range n {
		select {
		case s.taken <- struct{}{}:
		case <-ctx.Done():
			s.Release(got)
			return ctx.Err()
		}
	}
	return nil
}

// Release gives back n permits.
func (s *Semaphore) Release(n int) {
	for range n {
		<-s.taken
	}
}
