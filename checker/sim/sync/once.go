package sync

import (
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
)

// Once stands in for the standard Once.
type Once struct {
	done atomic.Bool
	lock Mutex
}

func (o *Once) Do(f func()) {
	if o.done.Load() {
		sched.Describe("Do() is done already")
		return
	}
	sched.Describe("Do() is not done yet")
	o.lock.Lock()
	defer o.lock.Unlock()
	if !o.done.Load() {
		defer o.done.Store(true)
		f()
	}
}

func OnceFunc(f func()) func() {
	once := sched.Made(new(Once), "once")
	var panicked any
	return func() {
		once.Do(func() {
			defer func() { panicked = sched.Recovered(recover()) }()
			f()
		})
		if panicked != nil {
			panic(panicked)
		}
	}
}

func OnceValue[T any](f func() T) func() T {
	var value T
	do := OnceFunc(func() { value = f() })
	return func() T {
		do()
		return value
	}
}

func OnceValues[A, B any](f func() (A, B)) func() (A, B) {
	var a A
	var b B
	do := OnceFunc(func() { a, b = f() })
	return func() (A, B) {
		do()
		return a, b
	}
}
