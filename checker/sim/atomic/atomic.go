// Package atomic stands in for sync/atomic under the controlled scheduler. Each operation is one
// step, and each type has the size and alignment of the original.
package atomic

import (
	"unsafe"

	"lockstep/checker/sched"
)

type integer interface {
	int32 | int64 | uint32 | uint64 | uintptr
}

func step[T any](kind sched.Kind, p *T) *sched.Word {
	return sched.Step(kind, unsafe.Pointer(p), unsafe.Sizeof(*p))
}

func load[T any](p *T) T {
	w := step(sched.Load, p)
	value := *p
	if sched.Tracing() {
		sched.Describe("Load() → " + sched.Show(value))
	}
	w.Loaded()
	return value
}

func store[T comparable](p *T, value T) {
	w := step(sched.Store, p)
	old := *p
	*p = value
	if sched.Tracing() {
		sched.Describe("Store(" + sched.Show(value) + ")")
	}
	w.Stored(old != value)
}

func swap[T comparable](p *T, value T) T {
	w := step(sched.Update, p)
	old := *p
	*p = value
	describe("Swap", value, old)
	w.Updated(old != value)
	return old
}

func compareAndSwap[T comparable](p *T, old, value T) bool {
	w := step(sched.Update, p)
	swapped := *p == old
	if sched.Tracing() {
		sched.Describe("CompareAndSwap(" + sched.Show(old) + ", " + sched.Show(value) + ") → " + sched.Show(swapped))
	}
	if !swapped {
		w.Loaded()
		return false
	}
	*p = value
	w.Updated(old != value)
	return true
}

func add[T integer](p *T, delta T) T {
	w := step(sched.Update, p)
	*p += delta
	describe("Add", delta, *p)
	w.Updated(delta != 0)
	return *p
}

func and[T integer](p *T, mask T) T {
	w := step(sched.Update, p)
	old := *p
	*p &= mask
	describe("And", mask, old)
	w.Updated(old != *p)
	return old
}

func or[T integer](p *T, mask T) T {
	w := step(sched.Update, p)
	old := *p
	*p |= mask
	describe("Or", mask, old)
	w.Updated(old != *p)
	return old
}

func describe[T any](operation string, argument, result T) {
	if sched.Tracing() {
		sched.Describe(operation + "(" + sched.Show(argument) + ") → " + sched.Show(result))
	}
}
