package sched

import (
	"reflect"
	"runtime"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
)

// Observer is told everything that happens in a run, on the stack of the thread that does it.
type Observer interface {
	Started(t *Thread)  // t's call is about to take its first step
	Returned(t *Thread) // t's call has ended
	Stepped(t *Thread)  // t is about to perform t.Next()
	Changed(t *Thread, w *Word)
	Blocked(t *Thread)
	Accessed(t *Thread, addr unsafe.Pointer, size uintptr, write bool) // a plain access
	Allocated(t *Thread, a Allocation)
	Spawned(parent, child *Thread)
}

// Unconcerned is an [Observer] that does nothing, for embedding.
type Unconcerned struct{}

// Started does nothing.
func (Unconcerned) Started(*Thread) {}

// Returned does nothing.
func (Unconcerned) Returned(*Thread) {}

// Stepped does nothing.
func (Unconcerned) Stepped(*Thread) {}

// Changed does nothing.
func (Unconcerned) Changed(*Thread, *Word) {}

// Blocked does nothing.
func (Unconcerned) Blocked(*Thread) {}

// Accessed does nothing.
func (Unconcerned) Accessed(*Thread, unsafe.Pointer, uintptr, bool) {}

// Allocated does nothing.
func (Unconcerned) Allocated(*Thread, Allocation) {}

// Spawned does nothing.
func (Unconcerned) Spawned(*Thread, *Thread) {}

// Tracer puts a run into words. It is slow, so only the run that a student is shown has one.
type Tracer interface {
	Reached(t *Thread) // t has come to its next step, and waits to be picked
	Described(t *Thread, text string)
	Noted(t *Thread, text string)
	Printed(t *Thread, text string, looked bool) // looked: the text shows a word that was read [Aside]
	Accessed(t *Thread, place Place, write bool)
	Allocated(a Allocation)
	Show(place Place) string
	Mark() int // identifies the latest step or access
}

// Tracing reports whether stand-ins should describe their steps. It never changes what they do.
func Tracing() bool { return current != nil && current.Tracer != nil && !current.over }

// Describe says what the step just taken did, as in "Load() → 3". A trace puts the name of the
// step's word and a dot before it. A later description of the same step replaces an earlier one.
func Describe(text string) {
	if Tracing() {
		current.Tracer.Described(running, text)
	}
}

// Note adds a row to the running thread's column of a trace, for a part of a call that is no step.
func Note(text string) {
	if Tracing() {
		current.Tracer.Noted(running, text)
	}
}

// Show prints a value for [Describe]. Pointers get names such as node#2.
func Show[T any](value T) string {
	if !Tracing() {
		return ""
	}
	return current.Tracer.Show(Place{unsafe.Pointer(&value), reflect.TypeFor[T]()})
}

// Here is the innermost line of the student's on the running stack, if there is one. It needs no run.
func Here() failure.Site {
	var pcs [128]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs[:])])
	for {
		frame, more := frames.Next()
		if _, file, ok := strings.Cut(frame.File, failure.SourceRoot); ok {
			return failure.Site{File: file, Line: frame.Line}
		}
		if !more {
			return failure.Site{}
		}
	}
}
