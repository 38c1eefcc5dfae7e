package sched

import "unsafe"

// MayHaveRaced reports whether a run with [Options.Screen] could have had a data race. Of the two
// accesses in a race, one is plain and one writes. So there is none if, while threads ran side by
// side, all plain accesses were reads, and of memory that no atomic touched. Much lock-free code is
// like that, and needs no vector clocks.
func (r *Run) MayHaveRaced() bool { return r.memory.suspect }

func (m *memory) screen(addr unsafe.Pointer, size uintptr, write bool) {
	m.suspect = m.suspect || write
	for offset := uintptr(0); offset < size && !m.suspect; offset += cellBytes - (uintptr(addr)+offset)%cellBytes {
		c := m.cell(unsafe.Add(addr, offset))
		c.read, m.suspect = true, c.words != nil
	}
}
