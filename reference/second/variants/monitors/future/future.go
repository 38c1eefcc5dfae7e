// Package future keeps everything in one word. A waiter spins a little first, and once woken wakes
// the one below it.
package future

import (
	"runtime"

	"lockstep/assignments/kit"
)

type entry[T any] struct {
	result T
	sleep  kit.Parker
}

// Promise points at the latest waiter, or, once marked, at the result.
type Promise[T any] struct{ top kit.Marked[entry[T]] }

func New[T any]() *Promise[T] { return &Promise[T]{} }

func (p *Promise[T]) Set(result T) bool {
	top, done := p.top.Load()
	if done {
		return false
	}
	if !p.top.CompareAndSwap(top, &entry[T]{result: result}, false, true) {
		return p.Set(result)
	}
	if top != nil {
		top.sleep.Unpark()
	}
	return true
}

func (p *Promise[T]) Get() T {
	me := new(entry[T])
	for spins := 0; ; spins++ {
		top, done := p.top.Load()
		switch {
		case done:
			return top.result
		case spins < 3:
			runtime.Gosched()
		case p.top.CompareAndSwap(top, me, false, false):
			me.sleep.Park()
			if top != nil {
				top.sleep.Unpark()
			}
		}
	}
}
