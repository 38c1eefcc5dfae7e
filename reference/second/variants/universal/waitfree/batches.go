// Package waitfree agrees on whole states, after Fatourou and Kallimanis. Each applies all the
// requests that its maker saw, and carries their answers, so nothing is ever replayed.
package waitfree

import (
	"slices"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type request[I any] struct{ input I }

type epoch[I, O any] struct {
	number  int
	state   kit.Sequential[I, O]
	served  []*request[I]
	answers []O
	next    kit.Consensus[*epoch[I, O]]
}

type desk[I, O any] struct {
	asks  atomic.Pointer[request[I]]
	knows atomic.Pointer[epoch[I, O]]
}

type Combiner[I, O any] struct{ desks []desk[I, O] }

func New[I, O any](n int, start kit.Sequential[I, O]) *Combiner[I, O] {
	c := &Combiner[I, O]{make([]desk[I, O], n)}
	first := &epoch[I, O]{state: start, served: make([]*request[I], n), answers: make([]O, n)}
	for i := range c.desks {
		c.desks[i].knows.Store(first)
	}
	return c
}

func (c *Combiner[I, O]) Apply(me int, input I) O {
	own := &request[I]{input}
	c.desks[me].asks.Store(own)
	now := c.desks[me].knows.Load()
	for i := range c.desks {
		if e := c.desks[i].knows.Load(); e.number > now.number {
			now = e
		}
	}
	for now.served[me] != own {
		now = now.next.Decide(c.successor(now))
		c.desks[me].knows.Store(now)
	}
	return now.answers[me]
}

func (c *Combiner[I, O]) successor(e *epoch[I, O]) *epoch[I, O] {
	s := &epoch[I, O]{number: e.number + 1, state: e.state.Clone(), served: slices.Clone(e.served), answers: slices.Clone(e.answers)}
	for i := range c.desks {
		if r := c.desks[i].asks.Load(); r != s.served[i] {
			s.served[i], s.answers[i] = r, s.state.Apply(r.input)
		}
	}
	return s
}
