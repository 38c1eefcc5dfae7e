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

// Probe watches a run. It is called on the stack of the thread concerned, Skipped aside, and hears
// nothing of the main thread, which only sets the run up.
type Probe interface {
	// Accessed comes just before the access takes effect.
	Accessed(a Access)
	// Changed reports a plain write, or a step that has given its word a new value.
	Changed(t *sched.Thread, addr unsafe.Pointer, size uintptr)
	Allocated(t *sched.Thread, o *heap.Object)
	// Spawned reports a new thread, even one that the main thread starts.
	Spawned(child *sched.Thread)
	// Skipped reports the steps of a parked spin loop, all of which would have been hits.
	Skipped(t *sched.Thread, steps int)
}

// Blind is a [Probe] that sees nothing, for embedding.
type Blind struct{}

// Accessed does nothing.
func (Blind) Accessed(Access) {}

// Changed does nothing.
func (Blind) Changed(*sched.Thread, unsafe.Pointer, uintptr) {}

// Allocated does nothing.
func (Blind) Allocated(*sched.Thread, *heap.Object) {}

// Spawned does nothing.
func (Blind) Spawned(*sched.Thread) {}

// Skipped does nothing.
func (Blind) Skipped(*sched.Thread, int) {}
