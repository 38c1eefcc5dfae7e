package sched

import (
	"unsafe"

	"lockstep/internal/report"
)

// access is a past access to some bytes of a cell that a later one may yet race with.
type access struct {
	number int32 // see [RaceAccess.Number]
	tick   uint32
	thread uint16
	bytes  uint8 // a bit for each byte of the cell
	write  bool
	atomic bool
}

// Race is a pair of conflicting accesses that nothing orders.
type Race struct {
	Addr          unsafe.Pointer
	First, Second RaceAccess
}

// RaceAccess is one side of a [Race].
type RaceAccess struct {
	Thread ThreadID
	Number int // what [Tracer.Mark] returned at the access; 0 in a run without a tracer
	Write  bool
	Atomic bool
}

func (a access) public() RaceAccess {
	return RaceAccess{Thread: ThreadID(a.thread), Number: int(a.number), Write: a.write, Atomic: a.atomic}
}

func byteMask(addr, size uintptr) uint8 {
	return uint8((uint(1)<<min(size, cellBytes) - 1) << (addr % cellBytes))
}

// checkRange checks a plain access, cell by cell.
func (r *Run) checkRange(addr unsafe.Pointer, size uintptr, write bool) {
	for {
		r.checkAccess(r.memory.cell(addr), addr, access{bytes: byteMask(uintptr(addr), size), write: write})
		inCell := cellBytes - uintptr(addr)%cellBytes
		if size <= inCell {
			return
		}
		addr, size = unsafe.Add(addr, inCell), size-inCell
	}
}

// checkAccess compares an access of the running thread with the cell's past ones, and records it
// in place of those that it makes redundant: whatever would race with them races with it too.
func (r *Run) checkAccess(c *cell, addr unsafe.Pointer, now access) {
	t := running
	now.thread, now.tick = uint16(t.ID), t.clock[t.ID]
	if r.Tracer != nil {
		now.number = int32(r.Tracer.Mark())
	}
	kept := 0
	for _, past := range c.accesses {
		if past.bytes&now.bytes != 0 {
			if past.tick <= t.clock.at(ThreadID(past.thread)) {
				if past.bytes&^now.bytes == 0 && (now.write || !past.write) && (past.atomic || !now.atomic) {
					continue
				}
			} else if (past.write || now.write) && (!past.atomic || !now.atomic) {
				race := &Race{Addr: addr, First: past.public(), Second: now.public()}
				r.fail(Fault{Kind: report.KindRace, Thread: t.ID, Race: race})
				panic(unwinding{})
			}
		}
		c.accesses[kept] = past
		kept++
	}
	c.accesses = append(c.accesses[:kept], now)
}
