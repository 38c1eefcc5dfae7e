// Package process stands in for the parts of runtime and fmt that only ordinary code may use, or that
// it expects more of than a solution does.
package process

import (
	"runtime"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

// settings are what one run has asked of the runtime.
var settings struct {
	processors int
	finalizers bool
}

func init() { sched.OnReset(func() { settings.processors, settings.finalizers = 0, false }) }

func GOMAXPROCS(n int) int {
	previous := settings.processors
	if previous == 0 {
		previous = sched.Processors()
	}
	if n > 0 {
		settings.processors = n
		sched.Pin(unsafe.Pointer(&settings)) // so that an initialiser that does this is always repeated
	}
	return previous
}

func NumGoroutine() int { return sched.Goroutines() }

// LockOSThread does nothing, since a coroutine cannot be tied to a thread of the system's.
func LockOSThread()   {}
func UnlockOSThread() {}

// SetFinalizer sets one that never runs, as Go allows.
func SetFinalizer(_, finalizer any) { settings.finalizers = settings.finalizers || finalizer != nil }

func AddCleanup[T, S any](*T, func(S), S) runtime.Cleanup {
	settings.finalizers = true
	return runtime.Cleanup{}
}

func GC() {
	if settings.finalizers {
		sim.Refuse("This waits for the garbage collector to run a finalizer, but the scheduler keeps every object of a run alive.")
	}
}

// Stack leaves out the other goroutines, which are the scheduler's.
func Stack(buf []byte, all bool) int {
	if all {
		sched.Blind("It leaves idle goroutines and looks for them in runtime.Stack, where the scheduler does not show them.")
	}
	return runtime.Stack(buf, false)
}

// Caller gives a file its real name, by which tests find their data.
func Caller(skip int) (pc uintptr, file string, line int, ok bool) {
	pc, file, line, ok = runtime.Caller(skip + 1)
	if _, own, found := strings.Cut(file, failure.SourceRoot); found {
		file = sim.Root + "/" + own
	}
	return pc, file, line, ok
}
