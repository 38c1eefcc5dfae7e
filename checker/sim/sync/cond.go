package sync

import (
	"unsafe"

	"lockstep/checker/sched"
)

// Cond stands in for the standard Cond. It wakes waiters in order and never without cause, and it
// orders no memory beyond what L does.
type Cond struct {
	L Locker

	waits, wakes uint32
	_            [3]uintptr
	self         *Cond // detects a copy
}

func NewCond(l Locker) *Cond { return sched.Made(&Cond{L: l}, "") }

func (c *Cond) Wait() {
	w := c.step(sched.Update)
	sched.Describe("Wait() joins the queue")
	ticket := c.waits
	c.waits++
	w.Changed()
	c.L.Unlock()

	c.step(sched.Load)
	sched.Describe("Wait() sleeps")
	sched.Await(func() bool { return c.wakes > ticket })
	sched.Describe("Wait() wakes")
	c.L.Lock()
}

func (c *Cond) Signal() {
	w := c.step(sched.Update)
	if c.wakes == c.waits {
		sched.Describe("Signal() wakes nobody")
		return
	}
	sched.Describe("Signal()")
	c.wakes++
	w.Changed()
}

func (c *Cond) Broadcast() {
	w := c.step(sched.Update)
	if c.wakes == c.waits {
		sched.Describe("Broadcast() wakes nobody")
		return
	}
	sched.Describe("Broadcast()")
	c.wakes = c.waits
	w.Changed()
}

func (c *Cond) step(kind sched.Kind) *sched.Word {
	if c.self != nil && c.self != c {
		panic("sync.Cond is copied")
	}
	c.self = c
	return sched.Step(kind, unsafe.Pointer(c), 0)
}
