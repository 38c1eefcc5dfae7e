package sched

import "unsafe"

const cellBytes = 8

// cell is the shadow of eight aligned bytes.
type cell struct {
	pin      unsafe.Pointer // keeps the object alive, so that no other takes its address in this run
	accesses []access       // the plain ones
	words    *Word
}

// memory maps addresses to cells. It is a hash table of its own because it is consulted on
// every access and emptied for every run, which here costs one increment.
type memory struct {
	slots []slot // open addressing; the length is a power of two
	epoch uint32 // slots of other epochs are empty
	cells arena[cell]
	words arena[Word]
	dummy Word
	loose Word // stands for any word whose use need not be recorded
}

type slot struct {
	key   uintptr
	epoch uint32
	cell  *cell
}

const initialSlots = 512

func (m *memory) reset() {
	m.epoch++
	// One long run must not leave every later one with a table that misses the cache.
	if m.slots == nil || m.epoch == 0 || len(m.slots) > initialSlots && len(m.slots) > 64*m.cells.used {
		*m = memory{slots: make([]slot, initialSlots), epoch: 1}
	}
	m.cells.used, m.words.used = 0, 0
}

func (m *memory) find(key uintptr) *slot {
	mask := uint64(len(m.slots) - 1)
	for i := uint64(key) * 0x9e3779b97f4a7c15 >> 36; ; i++ {
		if s := &m.slots[i&mask]; s.epoch != m.epoch || s.key == key {
			return s
		}
	}
}

func (m *memory) cell(addr unsafe.Pointer) *cell {
	key := uintptr(addr) / cellBytes
	s := m.find(key)
	if s.epoch == m.epoch {
		return s.cell
	}
	c := m.cells.take()
	c.pin, c.accesses, c.words = addr, c.accesses[:0], nil
	*s = slot{key: key, epoch: m.epoch, cell: c}
	if 2*m.cells.used > len(m.slots) {
		m.grow()
	}
	return c
}

func (m *memory) grow() {
	old := m.slots
	m.slots = make([]slot, 4*len(old))
	for _, s := range old {
		if s.epoch == m.epoch {
			*m.find(s.key) = s
		}
	}
}

func (m *memory) word(addr unsafe.Pointer, size uintptr) *Word {
	c := m.cell(addr)
	for w := c.words; w != nil; w = w.sibling {
		if w.addr == addr {
			return w
		}
	}
	w := m.words.take()
	w.PerCore, w.addr, w.size, w.sibling, w.cell = false, addr, size, c.words, c
	w.released.clock, w.visits, w.unchecked, w.state = w.released.clock[:0], w.visits[:0], false, nil
	c.words = w
	return w
}

// arena hands out values again after a reset, with the slices in them ready for reuse.
type arena[T any] struct {
	all  []*T
	used int
}

func (a *arena[T]) take() *T {
	if a.used == len(a.all) {
		a.all = append(a.all, new(T))
	}
	a.used++
	return a.all[a.used-1]
}
