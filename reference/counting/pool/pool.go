// Package pool is a bounded pool made of a ring of slots and two counters.
package pool

import (
	"sync"
	"sync/atomic"

	"lockstep/assignments/kit"
)

// slot holds one item. Threads of several laps, producers and consumers alike, may wait at it,
// so waking just one of them could wake the wrong side.
type slot[T any] struct {
	mu      sync.Mutex
	changed sync.Cond
	full    bool
	item    T
}

// Pool holds items in no particular order. Both counters deal out the slots in the same order, so
// a Take is left waiting only if every slot is empty, and a Put only if every slot is full.
type Pool[T any] struct {
	slots []slot[T]
	puts  atomic.Uint64
	_     kit.Pad
	takes atomic.Uint64
}

// New returns an empty pool with room for capacity items.
func New[T any](capacity int) *Pool[T] {
	p := &Pool[T]{slots: make([]slot[T], capacity)}
	for i := range p.slots {
		p.slots[i].changed.L = &p.slots[i].mu
	}
	return p
}

func (p *Pool[T]) next(counter *atomic.Uint64) *slot[T] {
	ticket := counter.Add(1) - 1
	return &p.slots[ticket%uint64(len(p.slots))]
}

// Put adds v, and waits while there is no room.
func (p *Pool[T]) Put(v T) {
	s := p.next(&p.puts)
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.full {
		s.changed.Wait()
	}
	s.item, s.full = v, true
	s.changed.Broadcast()
}

// Take removes some item, and waits while there is none.
func (p *Pool[T]) Take() T {
	s := p.next(&p.takes)
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.full {
		s.changed.Wait()
	}
	s.full = false
	s.changed.Broadcast()
	return s.item
}
