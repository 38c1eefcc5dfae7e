// Package flat is the flat combining of Hendler, Incze, Shavit and Tzafrir (2010), for threads with ids.
package flat

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

// record is the combiner's while it is pending, and otherwise its thread's.
type record[Op, Result any] struct {
	pending atomic.Bool
	op      Op
	result  Result
	_       kit.Pad
}

// Object is a linearizable object. A call linearizes as a combiner applies its operation.
type Object[Op, Result any] struct {
	object  kit.Sequential[Op, Result] // only the lock's holder uses it
	records []record[Op, Result]
	_       kit.Pad
	locked  atomic.Bool
}

// New returns an object that starts in the state of initial.
func New[Op, Result any](n int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	return &Object[Op, Result]{object: initial, records: make([]record[Op, Result], n)}
}

// Apply publishes op, and waits until it has been served or the lock is free.
func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	mine := &o.records[id]
	mine.op = op
	mine.pending.Store(true)
	for mine.pending.Load() {
		if !o.locked.Load() && !o.locked.Swap(true) {
			o.combine()
			o.locked.Store(false)
		} else {
			runtime.Gosched()
		}
	}
	return mine.result
}

func (o *Object[Op, Result]) combine() {
	for id := range o.records {
		if r := &o.records[id]; r.pending.Load() {
			r.result = o.object.Apply(r.op)
			r.pending.Store(false)
		}
	}
}
