package sched

import (
	"runtime"
	"unsafe"

	"lockstep/checker/failure"
)

// access is a past access to some bytes of a cell that a later one may yet race with. With no
// more than four fields it travels in registers.
type access struct {
	number int32 // see [RaceAccess.Number]
	tick   uint32
	thread uint16
	mode   mode
}

// mode has a bit for each byte of the cell that is accessed, and two that say how.
type mode uint16

const (
	allBytes mode = 1<<cellBytes - 1
	writing  mode = 1 << cellBytes
	atomic   mode = 2 << cellBytes
)

// Race is a pair of conflicting accesses that nothing orders.
type Race struct {
	First, Second RaceAccess
	Stack         []uintptr // of the second, in a program
}

// RaceAccess is one side of a [Race].
type RaceAccess struct {
	Number int // what [Tracer.Mark] returned at the access; 0 in a run without a tracer
	Write  bool
	Atomic bool
}

func (a access) public() RaceAccess {
	return RaceAccess{Number: int(a.number), Write: a.mode&writing != 0, Atomic: a.mode&atomic != 0}
}

// checkRange checks a plain access, cell by cell.
func (r *Run) checkRange(addr unsafe.Pointer, size uintptr, write bool) {
	for {
		r.checkPlain(r.memory.cell(addr), r.access(running, bytesOf(addr, size), write))
		inCell := cellBytes - uintptr(addr)%cellBytes
		if size <= inCell {
			return
		}
		addr, size = unsafe.Add(addr, inCell), size-inCell
	}
}

// bytesOf gives the bytes of addr's cell that an access of that size covers.
func bytesOf(addr unsafe.Pointer, size uintptr) mode {
	return (1<<min(size, cellBytes) - 1) << (uintptr(addr) % cellBytes) & allBytes
}

// access describes what t, the running thread, does now.
func (r *Run) access(t *Thread, how mode, write bool) access {
	if write {
		how |= writing
	}
	now := access{thread: uint16(t.ID), tick: t.clock.at(t.ID), mode: how}
	if r.Tracer != nil {
		now.number = int32(r.Tracer.Mark())
	}
	return now
}

// checkPlain compares a plain access with the cell's past ones, and records it in place of those
// that it makes redundant: whatever would race with them races with it too.
func (r *Run) checkPlain(c *cell, now access) {
	for w := c.words; w != nil; w = w.sibling {
		for i := range w.visits {
			r.ordered(w.visits[i].written, now)
			r.ordered(w.visits[i].read, now)
		}
	}
	kept := 0
	for _, past := range c.accesses {
		if !r.ordered(past, now) || past.mode&^now.mode != 0 {
			c.accesses[kept] = past
			kept++
		}
	}
	c.accesses = append(c.accesses[:kept], now)
}

// checkAtomic compares an atomic access with the past plain ones. Atomics do not race with each
// other, so it is enough to record each thread's latest.
func (r *Run) checkAtomic(t *Thread, w *Word, write bool) {
	now := r.access(t, w.bytes|atomic, write)
	for _, past := range w.cell.accesses {
		r.ordered(past, now)
	}
	if v := w.visitOf(t); write {
		v.written = now
	} else {
		v.read = now
	}
}

// ordered reports whether past happens before now. If they race, it ends the run.
func (r *Run) ordered(past, now access) bool {
	if past.tick <= running.clock.at(ThreadID(past.thread)) {
		return true
	}
	if past.mode&now.mode&allBytes != 0 && (past.mode|now.mode)&writing != 0 {
		r.raced(past, now)
	}
	return false
}

func (r *Run) raced(past, now access) {
	race := &Race{First: past.public(), Second: now.public()}
	if r.Program {
		race.Stack = make([]uintptr, 64)
		race.Stack = race.Stack[:runtime.Callers(1, race.Stack)]
	}
	r.fail(Fault{Kind: failure.Race, Message: r.rule, Thread: running.ID, Site: Here(), Race: race})
	panic(unwinding{})
}
