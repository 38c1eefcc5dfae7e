package atomic

import "sync/atomic"

// align64 gives a struct the alignment of the 64-bit atomics, on 32-bit machines too.
type align64 [0]atomic.Int64

// Int32 stands in for [atomic.Int32].
type Int32 struct{ v int32 }

func (x *Int32) Load() int32                          { return load(&x.v) }
func (x *Int32) Store(value int32)                    { store(&x.v, value) }
func (x *Int32) Swap(value int32) int32               { return swap(&x.v, value) }
func (x *Int32) CompareAndSwap(old, value int32) bool { return compareAndSwap(&x.v, old, value) }
func (x *Int32) Add(delta int32) int32                { return add(&x.v, delta) }
func (x *Int32) And(mask int32) int32                 { return and(&x.v, mask) }
func (x *Int32) Or(mask int32) int32                  { return or(&x.v, mask) }

// Int64 stands in for [atomic.Int64].
type Int64 struct {
	_ align64
	v int64
}

func (x *Int64) Load() int64                          { return load(&x.v) }
func (x *Int64) Store(value int64)                    { store(&x.v, value) }
func (x *Int64) Swap(value int64) int64               { return swap(&x.v, value) }
func (x *Int64) CompareAndSwap(old, value int64) bool { return compareAndSwap(&x.v, old, value) }
func (x *Int64) Add(delta int64) int64                { return add(&x.v, delta) }
func (x *Int64) And(mask int64) int64                 { return and(&x.v, mask) }
func (x *Int64) Or(mask int64) int64                  { return or(&x.v, mask) }

// Uint32 stands in for [atomic.Uint32].
type Uint32 struct{ v uint32 }

func (x *Uint32) Load() uint32                          { return load(&x.v) }
func (x *Uint32) Store(value uint32)                    { store(&x.v, value) }
func (x *Uint32) Swap(value uint32) uint32              { return swap(&x.v, value) }
func (x *Uint32) CompareAndSwap(old, value uint32) bool { return compareAndSwap(&x.v, old, value) }
func (x *Uint32) Add(delta uint32) uint32               { return add(&x.v, delta) }
func (x *Uint32) And(mask uint32) uint32                { return and(&x.v, mask) }
func (x *Uint32) Or(mask uint32) uint32                 { return or(&x.v, mask) }

// Uint64 stands in for [atomic.Uint64].
type Uint64 struct {
	_ align64
	v uint64
}

func (x *Uint64) Load() uint64                          { return load(&x.v) }
func (x *Uint64) Store(value uint64)                    { store(&x.v, value) }
func (x *Uint64) Swap(value uint64) uint64              { return swap(&x.v, value) }
func (x *Uint64) CompareAndSwap(old, value uint64) bool { return compareAndSwap(&x.v, old, value) }
func (x *Uint64) Add(delta uint64) uint64               { return add(&x.v, delta) }
func (x *Uint64) And(mask uint64) uint64                { return and(&x.v, mask) }
func (x *Uint64) Or(mask uint64) uint64                 { return or(&x.v, mask) }

// Uintptr stands in for [atomic.Uintptr].
type Uintptr struct{ v uintptr }

func (x *Uintptr) Load() uintptr                          { return load(&x.v) }
func (x *Uintptr) Store(value uintptr)                    { store(&x.v, value) }
func (x *Uintptr) Swap(value uintptr) uintptr             { return swap(&x.v, value) }
func (x *Uintptr) CompareAndSwap(old, value uintptr) bool { return compareAndSwap(&x.v, old, value) }
func (x *Uintptr) Add(delta uintptr) uintptr              { return add(&x.v, delta) }
func (x *Uintptr) And(mask uintptr) uintptr               { return and(&x.v, mask) }
func (x *Uintptr) Or(mask uintptr) uintptr                { return or(&x.v, mask) }

// Bool stands in for [atomic.Bool].
type Bool struct {
	_ [0]uint32
	v bool
}

func (x *Bool) Load() bool                          { return load(&x.v) }
func (x *Bool) Store(value bool)                    { store(&x.v, value) }
func (x *Bool) Swap(value bool) bool                { return swap(&x.v, value) }
func (x *Bool) CompareAndSwap(old, value bool) bool { return compareAndSwap(&x.v, old, value) }

// Pointer stands in for [atomic.Pointer].
type Pointer[T any] struct{ v *T }

func (x *Pointer[T]) Load() *T                          { return load(&x.v) }
func (x *Pointer[T]) Store(value *T)                    { store(&x.v, value) }
func (x *Pointer[T]) Swap(value *T) *T                  { return swap(&x.v, value) }
func (x *Pointer[T]) CompareAndSwap(old, value *T) bool { return compareAndSwap(&x.v, old, value) }
