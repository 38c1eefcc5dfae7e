package sched

import "errors"

// ShowPrints makes what the code prints a part of a trace. Grading leaves it off, since formatting a
// value may run methods of the student's.
var ShowPrints bool

// aside is a run that stands still while its thread works on a print. To the hooks, there is no run meanwhile.
type aside struct {
	run      *Run
	thread   *Thread
	checking bool
	stays    bool // not even a write brings the thread back
	steps    int  // that it has been spared
}

var away *aside

// maxStepsAside ends a print that spins, or that walks round a cycle.
const maxStepsAside = 20_000

var errStuckAside = errors.New("this cannot finish while the other threads stand still")

// Aside runs a print statement so that the run goes on as it would without it: what its arguments read
// is no step, and races with nothing. Once they write to a word they are part of the algorithm, and
// the rest runs as usual.
func Aside(statement func()) {
	if live() == nil {
		statement()
		return
	}
	defer stepAside().end()
	defer func() {
		if value := recover(); value == any(errStuckAside) {
			Print(func() string { return "(nothing: " + errStuckAside.Error() + ")" })
		} else if value != nil {
			panic(value)
		}
	}()
	statement()
}

// Print adds what format gives to the trace, if that is to show prints.
func Print(format func() string) {
	if !ShowPrints {
		return
	}
	if Tracing() {
		defer stepAside().end()
	}
	if a := away; a != nil && a.run.Tracer != nil {
		stayed := a.stays
		a.stays = true // only a run with a tracer formats, and it must be like the others
		text := format()
		a.stays = stayed
		a.run.Tracer.Printed(a.thread, text, a.steps > 0)
	}
}

// WillWait must come before a stand-in joins a queue of waiters, which a print could never leave.
func WillWait() {
	if away != nil {
		panic(errStuckAside)
	}
}

func stepAside() *aside {
	away = &aside{run: current, thread: running, checking: checking}
	current, running, checking = nil, nil, false
	return away
}

func (a *aside) end() {
	if away == a {
		away, current, running, checking = nil, a.run, a.thread, a.checking
	}
}

// runFor gives the run in which a step must be taken after all, or nil. So it does for a nil a.
func (a *aside) runFor(kind Kind) *Run {
	if a == nil {
		return nil
	}
	// The run has not seen this lock taken, and would find races in what it guards.
	a.stays = a.stays || kind == Lock
	if kind.Writes() && !a.stays {
		a.end()
		return a.run
	}
	if a.steps++; a.steps > maxStepsAside && kind != Unlock {
		panic(errStuckAside)
	}
	return nil
}
