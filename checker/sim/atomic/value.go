package atomic

import (
	"reflect"
	"unsafe"

	"lockstep/checker/sched"
)

// Value stands in for sync/atomic's Value.
type Value struct{ v any }

func (x *Value) Load() any {
	w := x.step(sched.Load)
	if sched.Tracing() {
		sched.Describe("Load() → " + sched.Show(x.v))
	}
	w.Loaded()
	return x.v
}

func (x *Value) Store(value any) {
	w := x.step(sched.Store)
	if sched.Tracing() {
		sched.Describe("Store(" + sched.Show(value) + ")")
	}
	x.mustAccept(value, "store")
	changed := differ(x.v, value)
	x.set(value)
	w.Stored(changed)
}

func (x *Value) Swap(value any) any {
	w := x.step(sched.Update)
	old := x.v
	describe("Swap", value, old)
	x.mustAccept(value, "swap")
	x.set(value)
	w.Updated(differ(old, value))
	return old
}

func (x *Value) CompareAndSwap(old, value any) bool {
	w := x.step(sched.Update)
	x.mustAccept(value, "compare and swap")
	if old != nil && reflect.TypeOf(old) != reflect.TypeOf(value) {
		panic("sync/atomic: compare and swap of inconsistently typed values")
	}
	swapped := x.v == old
	if sched.Tracing() {
		sched.Describe("CompareAndSwap(" + sched.Show(old) + ", " + sched.Show(value) + ") → " + sched.Show(swapped))
	}
	if !swapped {
		w.Loaded()
		return false
	}
	x.set(value)
	w.Updated(differ(old, value))
	return true
}

func (x *Value) set(value any) {
	sched.Boxed(value)
	x.v = value
}

func (x *Value) step(kind sched.Kind) *sched.Word {
	return sched.Step(kind, unsafe.Pointer(x), unsafe.Sizeof(uintptr(0)))
}

func (x *Value) mustAccept(value any, operation string) {
	if value == nil {
		panic("sync/atomic: " + operation + " of nil value into Value")
	}
	if x.v != nil && reflect.TypeOf(x.v) != reflect.TypeOf(value) {
		message := "sync/atomic: " + operation + " of inconsistently typed value into Value"
		if sched.InProgram() {
			panic(message) // no course rules apply
		}
		panic(sched.Leak{
			Panic: message,
			Rule: "This recovers from giving an atomic.Value a second type. That panic tells a thread whether it stored first, " +
				"which makes Store a CompareAndSwap in disguise. Keep each Value to one type.",
		})
	}
}

// differ takes values that cannot be compared to be different.
func differ(old, value any) bool {
	return !reflect.ValueOf(value).Comparable() || old != value
}
