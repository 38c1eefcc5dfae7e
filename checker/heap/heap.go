// Package heap maps addresses to the objects that a solution has allocated, and names them as a
// student would: node#2.next, flag[1]. No name or number depends on where an object lies.
package heap

import (
	"unsafe"

	"lockstep/checker/sched"
)

// Object is one allocation.
type Object struct {
	sched.Allocation
	Index int // counts allocations from 0
	label string
}

// Offset is the distance from the start of o to addr.
func (o *Object) Offset(addr unsafe.Pointer) uintptr { return uintptr(addr) - uintptr(o.Addr) }

const pageBytes = 256

// Map holds the objects of one run, and keeps them alive. The zero value is empty.
type Map struct {
	objects  []*Object
	pages    map[uintptr][]*Object
	labelled map[string]int // how many objects have been named after a type or a field
}

// Add records an allocation. For memory that is known already it returns the known object.
func (m *Map) Add(a sched.Allocation) *Object {
	if known := m.Find(a.Addr); known != nil {
		known.Root = known.Root || a.Root
		return known
	}
	if m.pages == nil {
		m.pages, m.labelled = map[uintptr][]*Object{}, map[string]int{}
	}
	o := &Object{Allocation: a, Index: len(m.objects)}
	m.objects = append(m.objects, o)
	first := uintptr(a.Addr)
	for page := first / pageBytes; page <= (first+max(a.Size(), 1)-1)/pageBytes; page++ {
		m.pages[page] = append(m.pages[page], o)
	}
	return o
}

// Find returns the object that contains addr, or nil.
func (m *Map) Find(addr unsafe.Pointer) *Object {
	for _, o := range m.pages[uintptr(addr)/pageBytes] {
		if o.Offset(addr) < o.Size() {
			return o
		}
	}
	return nil
}

// Objects lists the objects in the order of their allocation.
func (m *Map) Objects() []*Object { return m.objects }
