package model

import (
	"unsafe"

	"lockstep/checker/heap"
	"lockstep/checker/sched"
)

// Access is one thread's use of one cache line.
type Access struct {
	Thread *sched.Thread
	Kind   sched.Kind // Load or Store, if it is plain
	Plain  bool
	Addr   unsafe.Pointer
	Size   uintptr
	Line   *Line
	Miss   bool
	Remote bool // the miss crossed to another socket
}

// Change is a plain write, or a step that has given its word a new value.
type Change struct {
	Thread *sched.Thread
	Addr   unsafe.Pointer
	Size   uintptr
}

// Allocation is a new object.
type Allocation struct {
	Thread *sched.Thread
	Object *heap.Object
}

// Skip is the steps of a parked spin loop, all of which would have been hits.
type Skip struct {
	Thread *sched.Thread
	Steps  int
}

// Probe is where a run can be watched. Its hooks fire on the stack of the thread concerned, Skipped
// aside, and tell nothing of the main thread, which only sets the run up.
type Probe struct {
	Accessed  Hook[Access] // just before the access takes effect
	Changed   Hook[Change]
	Allocated Hook[Allocation]
	Spawned   Hook[*sched.Thread] // even by the main thread
	Skipped   Hook[Skip]
}

// Hook is the listeners for one kind of event.
type Hook[Event any] []func(Event)

// On adds a listener.
func (h *Hook[Event]) On(listener func(Event)) { *h = append(*h, listener) }

// Fire tells the listeners, in the order in which they were added.
func (h *Hook[Event]) Fire(e Event) {
	for _, listener := range *h {
		listener(e)
	}
}
