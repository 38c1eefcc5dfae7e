// Package flat keeps the requests in a queue whose first thread combines, as in Fatourou and Kallimanis's CC-Synch.
package flat

import (
	"runtime"
	"sync/atomic"

	"lockstep/assignments/kit"
)

type request[Op, Result any] struct {
	op       Op
	result   Result
	served   bool
	released atomic.Bool
	next     atomic.Pointer[request[Op, Result]]
}

type Object[Op, Result any] struct {
	state kit.Sequential[Op, Result]
	spare []*request[Op, Result]
	tail  atomic.Pointer[request[Op, Result]]
}

func New[Op, Result any](n int, initial kit.Sequential[Op, Result]) *Object[Op, Result] {
	o, first := &Object[Op, Result]{state: initial}, &request[Op, Result]{}
	first.released.Store(true)
	o.tail.Store(first)
	for range n {
		o.spare = append(o.spare, &request[Op, Result]{})
	}
	return o
}

func (o *Object[Op, Result]) Apply(id int, op Op) Result {
	after := o.spare[id]
	after.served = false
	after.next.Store(nil)
	after.released.Store(false)
	mine := o.tail.Swap(after)
	mine.op, o.spare[id] = op, mine
	mine.next.Store(after)
	for !mine.released.Load() {
		runtime.Gosched()
	}
	if mine.served {
		return mine.result
	}
	r := mine
	for range 3 * len(o.spare) {
		next := r.next.Load()
		if next == nil {
			break
		}
		r.result, r.served = o.state.Apply(r.op), true
		r.released.Store(true)
		r = next
	}
	r.released.Store(true)
	return mine.result
}
