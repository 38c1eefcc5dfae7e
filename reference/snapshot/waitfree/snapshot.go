// Package waitfree is the snapshot of Afek, Attiya, Dolev, Gafni, Merritt and Shavit (1993).
package waitfree

import "sync/atomic"

// entry is what one update wrote. It never changes once it is published, and nor does its view.
type entry struct {
	stamp int // counts the slot's updates, since values may repeat
	value int
	view  []int // a snapshot taken within that update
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

// Update sets slot id to v, and leaves a view for the scans that this disturbs.
func (s *Snapshot) Update(id, v int) {
	stamp := s.slots[id].Load().stamp + 1
	s.slots[id].Store(&entry{stamp, v, s.Scan(id)})
}

// Scan returns the values that all slots held at one moment. Each round that fails finds a
// thread that had not moved before, so there are at most n rounds.
func (s *Snapshot) Scan(id int) []int {
	moved := make([]bool, len(s.slots))
	before := s.collect()
	for {
		after, clean := s.collect(), true
		for i := range after {
			if after[i].stamp == before[i].stamp {
				continue
			}
			if moved[i] {
				return after[i].view // A second update began after this call did.
			}
			moved[i], clean = true, false
		}
		if clean {
			return values(after)
		}
		before = after
	}
}

func (s *Snapshot) collect() []*entry {
	entries := make([]*entry, len(s.slots))
	for i := range entries {
		entries[i] = s.slots[i].Load()
	}
	return entries
}

func values(entries []*entry) []int {
	view := make([]int, len(entries))
	for i, e := range entries {
		view[i] = e.value
	}
	return view
}
