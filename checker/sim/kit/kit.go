// Package kit is the twin of lockstep/assignments/kit under the controlled scheduler.
//
// Each object is one word, as in the original. Its value lies in a box behind that word, which is
// never reported, so no check counts it as an allocation or a cache line of the solution's.
package kit

import (
	"bytes"
	"unsafe"

	"lockstep/checker/sched"
)

// slot is one word that holds a value of any size. A box never changes, so a copy of a slot keeps
// its value, as a copy of the original does.
type slot[T any] struct {
	box *T `heap:"box"`
}

func (s *slot[T]) step(kind sched.Kind) *sched.Word {
	return sched.Step(kind, unsafe.Pointer(s), unsafe.Sizeof(*s))
}

func (s *slot[T]) get() (value T) {
	if s.box != nil {
		value = *s.box
	}
	return value
}

func (s *slot[T]) set(value T) { s.box = &value }

// replace is set for values that cannot be compared. It reports whether the bytes have changed.
func (s *slot[T]) replace(value T) bool {
	old := s.get()
	s.set(value)
	return !bytes.Equal(bytesOf(&old), bytesOf(s.box))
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
	w.Stored(c.slot.replace(value))
}
