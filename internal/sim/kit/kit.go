// Package kit is the twin of lockstep/assignments/kit under the controlled scheduler.
//
// Each object is one word, as in the original, and its value lies in the scheduler's side state
// or behind that word, where no check counts it as an allocation of the solution's.
package kit

import (
	"bytes"
	"unsafe"

	"lockstep/checker/sched"
)

// slot is one word that holds a value of any size.
//
// A box belongs to one slot. A copy of the slot takes a box of its own when it is first written,
// but until then it follows the original, which is one reason why the kit forbids copies.
type slot[T any] struct{ box *box[T] }

type box[T any] struct {
	value T
	owner uintptr // the slot's address; no pointer, so that the box keeps nothing else reachable
}

func (s *slot[T]) step(kind sched.Kind) *sched.Word {
	return sched.Step(kind, unsafe.Pointer(s), unsafe.Sizeof(*s))
}

func (s *slot[T]) get() (value T) {
	if s.box != nil {
		value = s.box.value
	}
	return value
}

// set reports whether the value has changed.
func (s *slot[T]) set(value T) bool {
	old := s.get()
	if self := uintptr(unsafe.Pointer(s)); s.box == nil || s.box.owner != self {
		s.box = &box[T]{owner: self}
	}
	s.box.value = value
	return !bytes.Equal(bytesOf(&old), bytesOf(&value))
}

func bytesOf[T any](p *T) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p)) }

// Cell is the twin of the kit's Cell.
type Cell[T any] struct{ slot slot[T] }

func (c *Cell[T]) Load() T {
	w := c.slot.step(sched.Load)
	value := c.slot.get()
	if sched.Tracing() {
		sched.Describe("Load() → " + sched.Show(value))
	}
	w.Loaded()
	return value
}

func (c *Cell[T]) Store(value T) {
	w := c.slot.step(sched.Store)
	if sched.Tracing() {
		sched.Describe("Store(" + sched.Show(value) + ")")
	}
	w.Stored(c.slot.set(value))
}
