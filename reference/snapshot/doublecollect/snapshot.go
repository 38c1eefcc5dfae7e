// Package doublecollect is the obstruction-free snapshot: collect until nothing has moved.
package doublecollect

import (
	"slices"
	"sync/atomic"
)

// entry is what one update wrote. It never changes once it is published.
type entry struct {
	stamp int // counts the slot's updates, since values may repeat
	value int
}

// Snapshot has one slot for each of the threads with ids 0 to n-1.
type Snapshot struct {
	slots []atomic.Pointer[entry]
}

// New returns a snapshot whose n slots hold 0.
func New(n int) *Snapshot {
	s := &Snapshot{slots: make([]atomic.Pointer[entry], n)}
	for i := range s.slots {
		s.slots[i].Store(&entry{})
	}
	return s
}

// Update sets slot id to v.
func (s *Snapshot) Update(id, v int) {
	stamp := s.slots[id].Load().stamp + 1
	s.slots[id].Store(&entry{stamp, v})
}

// Scan returns the values that all slots held at one moment.
func (s *Snapshot) Scan(id int) []int {
	before := s.collect()
	for {
		after := s.collect()
		if slices.Equal(before, after) {
			return values(after) // Scan linearizes between the two collects.
		}
		before = after
	}
}

func (s *Snapshot) collect() []entry {
	entries := make([]entry, len(s.slots))
	for i := range entries {
		entries[i] = *s.slots[i].Load()
	}
	return entries
}

func values(entries []entry) []int {
	view := make([]int, len(entries))
	for i, e := range entries {
		view[i] = e.value
	}
	return view
}
