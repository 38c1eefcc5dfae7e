// Package sync stands in for the standard sync under the controlled scheduler. Each type has the
// size and alignment of the original, and orders memory as Go's race detector has it.
package sync

import (
	"sync"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// Locker is the standard interface.
type Locker = sync.Locker

// wordSize is how much of each object counts as its synchronisation word.
const wordSize = 4

func step[T any](kind sched.Kind, object *T) *sched.Word {
	return sched.Step(kind, unsafe.Pointer(object), wordSize)
}

// gate admits one thread at a time: in order of arrival if the run is fair, and else anybody.
type gate struct {
	_                 [0]uint32
	held              bool `heap:"held"`
	arrived, admitted uint16
}

func (g *gate) open() bool {
	return !g.held && (g.arrived == g.admitted || !sched.Fair())
}

func (g *gate) enter() {
	if !g.open() {
		sched.WillWait()
		w := runningWaiter()
		w.gate, w.ticket = g, g.arrived
		g.arrived++
		sched.Describe("Lock() waits")
		sched.Await(w.ready)
		g.admitted++
	}
	g.held = true
}

// waiter is a thread at a gate. Each thread keeps one, so that waiting allocates nothing.
type waiter struct {
	gate   *gate
	ticket uint16
	ready  func() bool
}

var waiters [sched.MaxProgramThreads]waiter

func runningWaiter() *waiter {
	w := &waiters[0]
	if t := sched.Running(); t != nil {
		w = &waiters[t.ID]
	}
	if w.ready == nil {
		w.ready = w.mayEnter
	}
	return w
}

func (w *waiter) mayEnter() bool {
	return !w.gate.held && (w.ticket == w.gate.admitted || !sched.Fair())
}

// Mutex stands in for [sync.Mutex].
type Mutex struct{ gate gate }

func (m *Mutex) Lock() {
	w := step(sched.Lock, m)
	m.gate.enter()
	sched.Describe("Lock()")
	w.Loaded()
	w.Changed()
}

func (m *Mutex) TryLock() bool {
	w := step(sched.Lock, m)
	if !m.gate.open() {
		sched.Describe("TryLock() → false")
		return false
	}
	m.gate.held = true
	sched.Describe("TryLock() → true")
	w.Loaded()
	w.Changed()
	return true
}

func (m *Mutex) Unlock() {
	w := step(sched.Unlock, m)
	sched.Describe("Unlock()")
	if !m.gate.held {
		sched.Fail(failure.Panic, "sync: unlock of unlocked mutex")
	}
	m.gate.held = false
	w.Stored(true)
}
