package model

import (
	"unsafe"

	"lockstep/checker/sched"
)

const registerBytes = 8

// Stepped charges t for the step that it is about to take.
func (m *Machine) Stepped(t *sched.Thread) {
	c := m.core(t)
	if m.repeating {
		m.repeating, c.loadedAt = false, 0
		_, w := t.Next()
		line, _ := m.layout.locate(&m.Heap, w.Addr())
		m.Probe.Accessed.Fire(Access{Thread: t, Kind: sched.Load, Addr: w.Addr(), Size: w.Size(), Line: line})
		return
	}
	m.last, m.now, c.loadedAt = c, c.clock, 0
	kind, w := t.Next()
	switch {
	case w == nil:
		m.idle(c)
	case t.Role != sched.Main:
		line, _ := m.layout.locate(&m.Heap, w.Addr())
		// A CompareAndSwap takes the line for writing before it knows whether it will succeed.
		moved := m.touch(c, Access{Thread: t, Kind: kind, Addr: w.Addr(), Size: w.Size(), Line: line})
		var nanos int64 = hitNanos
		if moved.miss && !m.Ideal {
			nanos = m.network.serve(line, c.clock, moved.nanos()) - c.clock
		}
		if kind.Writes() {
			nanos += atomicNanos
		} else if m.Ideal && w == c.word {
			nanos += lingerNanos
		}
		if c.word = w; kind == sched.Load {
			c.loadedAt = t.Ticks()
		}
		if !moved.miss && line.writers&^c.self == 0 {
			m.pause(c, nanos) // a delay loop may well turn on a dummy variable
		} else {
			c.clock, c.paused = c.clock+nanos, 0
		}
	}
	m.done = c.clock
}

// Accessed charges t for a plain access, line by line. Such an access is no scheduling point, so
// t may be ahead of the other cores by now. That is why its misses take no place in a queue.
func (m *Machine) Accessed(t *sched.Thread, addr unsafe.Pointer, size uintptr, write bool) {
	if t.Role == sched.Main {
		return
	}
	c := m.core(t)
	a := Access{Thread: t, Kind: sched.Load, Plain: true, Addr: addr}
	if write {
		a.Kind = sched.Store
	}
	for left := size; ; a.Addr = unsafe.Add(a.Addr, a.Size) {
		var offset uintptr
		a.Line, offset = m.layout.locate(&m.Heap, a.Addr)
		a.Size = min(left, LineBytes-offset)
		if c.fromRegisters(a.Line.registers[offset/registerBytes:(offset+a.Size-1)/registerBytes+1], write) {
			m.Probe.Accessed.Fire(a)
		} else if moved := m.touch(c, a); !m.Ideal {
			c.clock += moved.nanos()
		}
		if left -= a.Size; left == 0 {
			break
		}
	}
	if write {
		m.Probe.Changed.Fire(Change{t, addr, size})
	}
}

// fromRegisters books a plain access, and reports whether it can do without the cache. A value
// that a call has read stays in a register until somebody writes it. So a loop that spins on
// l.slots[i] does not fetch the slice's header on every turn, as if it had been hoisted.
func (c *core) fromRegisters(words []coreSet, write bool) bool {
	if write {
		clear(words)
		return false
	}
	held := true
	for i := range words {
		if words[i]&c.self == 0 {
			held = false
			words[i] |= c.self
			c.register = append(c.register, &words[i])
		}
	}
	return held
}

// Returned empties t's registers.
func (m *Machine) Returned(t *sched.Thread) {
	c := m.core(t)
	for _, word := range c.register {
		*word &^= c.self
	}
	c.register, c.spin, c.paused = c.register[:0], spin{}, 0
}

func (m *Machine) touch(c *core, a Access) transfer {
	moved := a.Line.access(c.self, c.socket, a.Kind.Writes())
	if moved.miss {
		c.spin = spin{}
	}
	if moved.invalidated != 0 {
		for _, other := range m.cores {
			if other.self&moved.invalidated != 0 {
				m.disturb(other, m.now)
			}
		}
	}
	a.Miss, a.Remote = moved.miss, moved.remote
	m.Probe.Accessed.Fire(a)
	return moved
}

// Changed notes that t's step has given w a new value, which no mere spin does.
func (m *Machine) Changed(t *sched.Thread, w *sched.Word) {
	if t.Role != sched.Main {
		c := m.core(t)
		c.spin, c.polls = spin{}, 0
		if !w.PerCore {
			m.Probe.Changed.Fire(Change{t, w.Addr(), w.Size()})
		}
	}
}

// Blocked notes that t has gone to sleep, which is no spin either.
func (m *Machine) Blocked(t *sched.Thread) { m.core(t).spin = spin{} }

// Allocated lays a new object out. Its maker has just cleared it, and so has it in its cache.
func (m *Machine) Allocated(t *sched.Thread, a sched.Allocation) {
	if t.Role == sched.Main && m.ForgetsSetup {
		return
	}
	known := len(m.Heap.Objects())
	o := m.Heap.Add(a)
	if t.Role == sched.Main || o.Index < known {
		return
	}
	c := m.core(t)
	for offset := uintptr(0); offset < o.Size(); offset += LineBytes {
		line, _ := m.layout.locate(&m.Heap, unsafe.Add(o.Addr, offset))
		line.access(c.self, c.socket, true)
	}
	m.Probe.Allocated.Fire(Allocation{t, o})
}
