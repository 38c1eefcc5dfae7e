// Package future is a value that is set once, with a lock-free stack of waiters.
package future

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

type waiter struct {
	parker kit.Parker
	next   *waiter
}

// Future is a value for any number of threads.
type Future[T any] struct {
	value   atomic.Pointer[T]
	waiters atomic.Pointer[waiter]
}

// New returns a future that is not set.
func New[T any]() *Future[T] { return new(Future[T]) }

// Set gives the future its value, and reports whether it was the first to.
func (f *Future[T]) Set(v T) (first bool) {
	if !f.value.CompareAndSwap(nil, &v) {
		return false
	}
	for w := f.waiters.Swap(nil); w != nil; w = w.next {
		w.parker.Unpark()
	}
	return true
}

// Get sleeps until the future is set, and returns its value.
func (f *Future[T]) Get() T {
	if v := f.value.Load(); v != nil {
		return *v
	}
	w := &waiter{next: f.waiters.Load()}
	for !f.waiters.CompareAndSwap(w.next, w) {
		w.next = f.waiters.Load()
	}
	// Set writes value and then reads waiters, and Get does the opposite, so one sees the other.
	if f.value.Load() == nil {
		w.parker.Park()
	}
	return *f.value.Load()
}
