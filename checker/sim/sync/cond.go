package sync

import (
	"unsafe"

	"lockstep/checker/sched"
)

// Cond stands in for the standard Cond. It wakes waiters in order and never without cause. As Go
// documents, a Signal or Broadcast orders memory before each Wait that it wakes.
type Cond struct {
	L Locker

	_           [2]uint32
	_           uintptr
	first, last *sleeper
	self        *Cond // detects a copy
}

// sleeper is one Wait in the queue.
type sleeper struct {
	next  *sleeper
	woken bool
	waker sched.Stamp
}

func NewCond(l Locker) *Cond { return sched.Made(&Cond{L: l}, "") }

func (c *Cond) Wait() {
	w := c.step(sched.Update)
	sched.Describe("Wait() joins the queue")
	s := new(sleeper)
	if c.first == nil {
		c.first = s
	} else {
		c.last.next = s
	}
	c.last = s
	w.Changed()
	c.L.Unlock()

	c.step(sched.Load)
	sched.Describe("Wait() sleeps")
	sched.AwaitFor(sched.Work, func() bool { return s.woken })
	s.waker.Acquire()
	sched.Describe("Wait() wakes")
	c.L.Lock()
}

func (c *Cond) Signal() {
	w := c.step(sched.Update)
	if c.first == nil {
		sched.Describe("Signal() wakes nobody")
		return
	}
	sched.Describe("Signal()")
	c.wakeFirst()
	w.Changed()
}

func (c *Cond) Broadcast() {
	w := c.step(sched.Update)
	if c.first == nil {
		sched.Describe("Broadcast() wakes nobody")
		return
	}
	sched.Describe("Broadcast()")
	for c.first != nil {
		c.wakeFirst()
	}
	w.Changed()
}

func (c *Cond) wakeFirst() {
	s := c.first
	c.first, s.woken = s.next, true
	s.waker.Release()
}

func (c *Cond) step(kind sched.Kind) *sched.Word {
	if c.self != nil && c.self != c {
		panic("sync.Cond is copied")
	}
	c.self = c
	return sched.Step(kind, unsafe.Pointer(c), 0)
}
