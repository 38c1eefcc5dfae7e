// Package flat pushes requests on a stack, which the combiner takes whole. A lone thread skips that.
package flat

import (
	"sync/atomic"
	"time"

	"lockstep/assignments/kit"
)

type call[Op, Result any] struct {
	op   Op
	res  Result
	next *call[Op, Result]
	done atomic.Bool
}

type Object[Op, Result any] struct {
	seq  kit.Sequential[Op, Result]
	busy atomic.Int32
	_    kit.Pad
	top  atomic.Pointer[call[Op, Result]]
}

func New[Op, Result any](_ int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	return &Object[Op, Result]{seq: initial}
}

func (o *Object[Op, Result]) tryLock() bool { return o.busy.Load() == 0 && o.busy.CompareAndSwap(0, 1) }

func (o *Object[Op, Result]) serveAndUnlock() {
	for c := o.top.Swap(nil); c != nil; c = c.next {
		c.res = o.seq.Apply(c.op)
		c.done.Store(true)
	}
	o.busy.Store(0)
}

func (o *Object[Op, Result]) Apply(_ int, op Op) Result {
	if o.tryLock() {
		defer o.serveAndUnlock()
		return o.seq.Apply(op)
	}
	c := &call[Op, Result]{op: op, next: o.top.Load()}
	for !o.top.CompareAndSwap(c.next, c) {
		time.Sleep(time.Microsecond)
		c.next = o.top.Load()
	}
	for spins := 0; !c.done.Load(); spins++ {
		if o.tryLock() {
			o.serveAndUnlock()
		} else if spins > 50 {
			time.Sleep(time.Microsecond)
		}
	}
	return c.res
}
