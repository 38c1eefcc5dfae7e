// Package bounded keeps its values in an array, and its count in two semaphores. Each wake-up goes
// to one sleeper.
package bounded

import "sync"

type semaphore struct {
	sync.Mutex
	positive sync.Cond
	permits  int
}

func newSemaphore(permits int) *semaphore {
	s := &semaphore{permits: permits}
	s.positive.L = s
	return s
}

func (s *semaphore) down() {
	s.Lock()
	defer s.Unlock()
	for s.permits == 0 {
		s.positive.Wait()
	}
	s.permits--
}

func (s *semaphore) up() {
	s.Lock()
	s.permits++
	s.Unlock()
	s.positive.Signal()
}

type Buffer[T any] struct {
	slots        []T
	room, values *semaphore
	in, out      struct {
		sync.Mutex
		at int
	}
}

func New[T any](capacity int) *Buffer[T] {
	return &Buffer[T]{slots: make([]T, capacity), room: newSemaphore(capacity), values: newSemaphore(0)}
}

func (b *Buffer[T]) Put(v T) {
	b.room.down()
	b.in.Lock()
	b.slots[b.in.at] = v
	b.in.at = (b.in.at + 1) % len(b.slots)
	b.in.Unlock()
	b.values.up()
}

func (b *Buffer[T]) Take() T {
	b.values.down()
	b.out.Lock()
	v := b.slots[b.out.at]
	b.out.at = (b.out.at + 1) % len(b.slots)
	b.out.Unlock()
	b.room.up()
	return v
}
