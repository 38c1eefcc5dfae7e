// Package semaphore has one goroutine own the count and the line.
package semaphore

import (
	"container/list"
	"context"
	"fmt"
)

type request struct {
	n      int
	answer chan bool
	place  *list.Element
}

type Semaphore struct {
	ask, quit chan *request
	back      chan int
}

func New(permits int) *Semaphore {
	s := &Semaphore{make(chan *request), make(chan *request), make(chan int)}
	go s.serve(permits)
	return s
}

func (s *Semaphore) serve(free int) {
	line := list.New()
	for {
		select {
		case r := <-s.ask:
			r.place = line.PushBack(r)
		case r := <-s.quit:
			if r.place != nil {
				line.Remove(r.place)
				r.answer <- false
			}
		case n := <-s.back:
			free += n
		}
		for line.Len() > 0 && line.Front().Value.(*request).n <= free {
			r := line.Remove(line.Front()).(*request)
			free -= r.n
			r.place = nil
			r.answer <- true
		}
	}
}

func (s *Semaphore) Acquire(ctx context.Context, n int) error {
	r := &request{n: n, answer: make(chan bool, 1)}
	s.ask <- r
	select {
	case <-r.answer:
		return nil
	case <-ctx.Done():
	}
	s.quit <- r
	if <-r.answer {
		return nil
	}
	return fmt.Errorf("acquiring %d permits: %w", n, ctx.Err())
}

func (s *Semaphore) Release(n int) { s.back <- n }
