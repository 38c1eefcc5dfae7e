package sched

import (
	"reflect"
	"unsafe"
)

// Read reports a plain read of *p and returns p. Plain accesses are not scheduling points.
func Read[T any](p *T) *T {
	if current != nil && p != nil {
		if Tracing() {
			current.Tracer.Accessed(running, Place{unsafe.Pointer(p), reflect.TypeFor[T]()}, false)
		}
		Access(unsafe.Pointer(p), unsafe.Sizeof(*p), false)
	}
	return p
}

// Write reports a plain write of *p, with no step between the write and the report, and returns p.
func Write[T any](p *T) *T {
	if current != nil && p != nil {
		if Tracing() {
			current.Tracer.Accessed(running, Place{unsafe.Pointer(p), reflect.TypeFor[T]()}, true)
		}
		Access(unsafe.Pointer(p), unsafe.Sizeof(*p), true)
	}
	return p
}

// Elements reports a plain access to all of s, as copy and append make, and returns s.
func Elements[S ~[]E, E any](s S, write bool) S {
	if current != nil && len(s) > 0 {
		first := unsafe.Pointer(&s[0])
		if Tracing() {
			current.Tracer.Accessed(running, Place{first, reflect.ArrayOf(len(s), reflect.TypeFor[E]())}, write)
		}
		Access(first, uintptr(len(s))*unsafe.Sizeof(s[0]), write)
	}
	return s
}

// Opaque reports a plain access to an object that has no bytes to show, such as a map. The
// address must be the object's own, and name is what a trace calls it.
func Opaque(addr unsafe.Pointer, name string, write bool) {
	if current != nil && addr != nil {
		if Tracing() {
			current.Tracer.Allocated(Allocation{Place: Place{Addr: addr}, Count: 1, Name: name})
			current.Tracer.Accessed(running, Place{Addr: addr}, write)
		}
		Access(addr, 1, write)
	}
}

// Access reports a plain access to a range of bytes, and leaves no row in a trace.
func Access(addr unsafe.Pointer, size uintptr, write bool) {
	r := live()
	if r == nil || size == 0 {
		return
	}
	r.work += workPerAccess * int((size+cellBytes-1)/cellBytes)
	if r.Observer != nil {
		r.Observer.Accessed(running, addr, size, write)
	}
	if r.heap.freed > 0 {
		r.checkUse(addr, write)
	}
	if checking {
		r.checkRange(addr, size, write)
	} else if r.Screen && !r.alone {
		r.memory.screen(addr, size, write)
	}
}

// Place is a typed piece of memory. Type is nil for an opaque object.
type Place struct {
	Addr unsafe.Pointer
	Type reflect.Type
}

// Allocation is an object, or an array of Count objects, that the solution has made.
type Allocation struct {
	Place
	Count int
	Array bool
	Name  string // the variable or field that it is made for, if the source says so
	Root  bool   // it is the object under test; see [Built]
}

// Size is the allocation's size in bytes.
func (a Allocation) Size() uintptr {
	if a.Type == nil {
		return 1
	}
	return a.Type.Size() * uintptr(a.Count)
}

// Made reports that *p is a new object, and returns p. Reporting an object twice does no harm.
func Made[T any](p *T, name string) *T {
	if r := current; r != nil {
		r.fill(int(unsafe.Sizeof(*p) / cellBytes))
		if r.Observer != nil || r.Tracer != nil {
			r.allocated(Allocation{Place: Place{unsafe.Pointer(p), reflect.TypeFor[T]()}, Count: 1, Name: name})
		}
	}
	return p
}

// MadeSlice reports that the array under s, up to its capacity, is new, and returns s.
func MadeSlice[S ~[]E, E any](s S, name string) S {
	if r := current; r != nil && cap(s) > 0 {
		first := unsafe.SliceData(s)
		r.fill(cap(s) * int(unsafe.Sizeof(*first)) / cellBytes)
		if r.Observer != nil || r.Tracer != nil {
			r.allocated(Allocation{Place: Place{unsafe.Pointer(first), reflect.TypeFor[E]()}, Count: cap(s), Array: true, Name: name})
		}
	}
	return s
}

// fill accounts for new memory. It counts words and not cells, whose number depends on addresses.
func (r *Run) fill(words int) {
	if r.work += words; r.Room == 0 || r.alone {
		return
	}
	if r.filled += words; r.filled > r.Room {
		r.end(Outgrown)
		panic(unwinding{})
	}
}

// MadeOpaque reports a new object that has no bytes to show, such as a map or a channel.
func MadeOpaque(addr unsafe.Pointer, name string) {
	if r := current; r != nil && addr != nil {
		r.allocated(Allocation{Place: Place{Addr: addr}, Count: 1, Name: name})
	}
}

// Boxed reports the copy that Go makes of a value when it goes into an interface. One of up to two
// words is free, as the kit's references are, unless it is a string, which can hold any amount.
func Boxed(value any) {
	const freeBytes = 2 * cellBytes
	if r := current; r != nil && r.Observer != nil {
		if typ := reflect.TypeOf(value); typ.Size() > freeBytes || typ.Kind() == reflect.String {
			r.allocated(Allocation{Place: Place{BoxOf(value), typ}, Count: 1})
		}
	}
}

// BoxOf is where an interface keeps its value. A value that is one pointer is its own box.
func BoxOf(value any) unsafe.Pointer { return (*[2]unsafe.Pointer)(unsafe.Pointer(&value))[1] }

// Built reports what the solution's constructor has returned, and returns it.
func Built[T any](object T) T {
	if r := current; r != nil && (r.Observer != nil || r.Tracer != nil) {
		v := reflect.ValueOf(object)
		if v.IsValid() && v.Kind() != reflect.Pointer {
			boxed := reflect.New(v.Type())
			boxed.Elem().Set(v)
			v = boxed
		}
		if v.IsValid() && !v.IsNil() {
			r.allocated(Allocation{Place: Place{v.UnsafePointer(), v.Type().Elem()}, Count: 1, Root: true})
		}
	}
	return object
}

func (r *Run) allocated(a Allocation) {
	if a.Size() == 0 {
		return
	}
	if r.Observer != nil {
		r.Observer.Allocated(running, a)
	}
	if r.Tracer != nil {
		r.Tracer.Allocated(a)
	}
}
