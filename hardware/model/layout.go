package model

import (
	"unsafe"

	"lockstep/checker/heap"
)

// layout decides which line an address is in. Each allocation starts a line of its own, so the
// answer follows from the solution's types and never from where the allocator put an object.
type layout struct {
	objects [][]*Line                // by the object's index, then by offset
	strays  map[unsafe.Pointer]*Line // for memory whose allocation was not reported
}

// locate returns the line that addr is in, and the offset into it.
func (l *layout) locate(objects *heap.Map, addr unsafe.Pointer) (*Line, uintptr) {
	o := objects.Find(addr)
	if o == nil {
		if l.strays[addr] == nil { // it gets a line to itself, since nothing says who its neighbours are
			l.strays[addr] = new(Line)
		}
		return l.strays[addr], 0
	}
	for len(l.objects) <= o.Index {
		l.objects = append(l.objects, nil)
	}
	if l.objects[o.Index] == nil {
		l.objects[o.Index] = make([]*Line, (o.Size()+LineBytes-1)/LineBytes)
	}
	offset := o.Offset(addr)
	line := &l.objects[o.Index][offset/LineBytes]
	if *line == nil {
		*line = new(Line)
	}
	return *line, offset % LineBytes
}
