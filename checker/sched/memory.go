package sched

import (
	"slices"
	"unsafe"
)

const cellBytes = 8

// cell is the shadow of eight aligned bytes.
type cell struct {
	pin      unsafe.Pointer // keeps the object alive, so that no other takes its address in this run
	accesses []access       // the plain ones
	words    *Word
	node     *node // from [Alloc], if it lies in one
	read     bool  // by a plain access, in a run that is only screened
}

// memory maps addresses to cells. It is a hash table of its own because it is consulted on
// every access and emptied for every run, which here costs one increment.
type memory struct {
	slots   []slot             // open addressing; the length is a power of two
	epoch   uint32             // slots of other epochs are empty
	recent  [recentWords]*Word // by address; quicker than slots, but only the latest of its place
	cells   arena[cell]
	words   arena[Word]
	clocked bool // the run looks for races
	suspect bool // see [Run.MayHaveRaced]
	dummy   Word
	loose   Word // stands for any word whose use need not be recorded
}

type slot struct {
	key   uintptr
	epoch uint32
	cell  *cell
}

const (
	initialSlots = 512
	recentWords  = 128
)

func (m *memory) reset(clocked bool) {
	m.epoch++
	// One long run must not leave every later one with a table that misses the cache.
	if m.slots == nil || m.epoch == 0 || len(m.slots) > initialSlots && len(m.slots) > 64*m.cells.used {
		*m = memory{slots: make([]slot, initialSlots), epoch: 1}
	}
	m.cells.used, m.words.used, m.clocked, m.suspect = 0, 0, clocked, false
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
	s := m.find(uintptr(addr) / cellBytes)
	if s.epoch == m.epoch {
		return s.cell
	}
	return m.newCell(s, addr)
}

func (m *memory) newCell(s *slot, addr unsafe.Pointer) *cell {
	c := m.cells.take()
	c.pin, c.accesses, c.words, c.node, c.read = addr, c.accesses[:0], nil, nil, false
	s.key, s.epoch, s.cell = uintptr(addr)/cellBytes, m.epoch, c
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

func (m *memory) place(addr unsafe.Pointer) **Word {
	return &m.recent[uintptr(addr)/cellBytes%recentWords]
}

// cached gives the word at addr if that takes no search, and otherwise nil.
func (m *memory) cached(addr unsafe.Pointer) *Word {
	if w := *m.place(addr); w != nil && w.addr == addr && w.epoch == m.epoch {
		return w
	}
	return nil
}

func (m *memory) word(addr unsafe.Pointer, size uintptr, threads int) *Word {
	s := m.find(uintptr(addr) / cellBytes)
	if s.epoch != m.epoch {
		return m.newWord(m.newCell(s, addr), addr, size, threads)
	}
	for w := s.cell.words; w != nil; w = w.sibling {
		if w.addr == addr {
			*m.place(addr) = w
			return w
		}
	}
	return m.newWord(s.cell, addr, size, threads)
}

func (m *memory) newWord(c *cell, addr unsafe.Pointer, size uintptr, threads int) *Word {
	w := m.words.take()
	w.PerCore, w.addr, w.size, w.bytes, w.sibling, w.cell = false, addr, size, bytesOf(addr, size), c.words, c
	w.epoch, w.unchecked, w.state, w.watchers, w.changer = m.epoch, false, nil, 0, 0
	// Loops over the visits go faster if they all have the same length.
	w.visits = slices.Grow(w.visits[:0], fewThreads)[:min(threads, fewThreads)]
	w.latecomers = w.latecomers[:0]
	if m.clocked { // the rest of an old visit is marked with numbers that never come again
		w.released.clock.clear()
		clear(w.visits)
	}
	c.words, *m.place(addr), m.suspect = w, w, m.suspect || c.read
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
