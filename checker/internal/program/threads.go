package program

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// thread is what is known of one beside the scheduler's own account.
type thread struct {
	name       string // if it is from Start
	number     int    // otherwise, among the goroutines
	background bool   // the set-up has started it, or one that the set-up has started
	origin     origin
	startedAt  time.Duration
	// made is the latest channel or map that it has made, and handed the one that was so when it last started a goroutine.
	made, handed unsafe.Pointer
}

// origin is where a goroutine was started.
type origin struct {
	statement string       // the go statement, which may be in a dependency
	site      failure.Site // the nearest line of the module's
}

func (p *Program) thread(t *sched.Thread) *thread {
	for len(p.threads) <= int(t.ID) {
		p.threads = append(p.threads, thread{})
	}
	return &p.threads[t.ID]
}

// own reports whether t is the main thread or one from Start.
func (p *Program) own(t *sched.Thread) bool {
	return t.Role == sched.Main || t.Role == sched.Goroutine && p.thread(t).name != ""
}

func (p *Program) title(t *sched.Thread) string {
	switch t.Role {
	case sched.Main:
		return "main"
	case sched.Timer:
		return "timers"
	default:
		return cmp.Or(p.thread(t).name, fmt.Sprint("goroutine ", p.thread(t).number))
	}
}

type observer struct {
	sched.Unconcerned
	*Program
}

func (o observer) Spawned(parent, child *sched.Thread) {
	o.watch.check()
	o.crowd.started(&o.run, parent)
	if child.Role != sched.Goroutine || o.starting {
		return
	}
	from := *o.thread(parent)
	o.thread(parent).handed = from.made
	started := thread{origin: originHere(), startedAt: o.run.Elapsed(), background: !o.begun || o.ended && parent.Role == sched.Main}
	if parent.Role == sched.Goroutine {
		started.background = started.background || from.background
		started.origin.site = cmp.Or(started.origin.site, from.origin.site)
	}
	o.goroutines++
	started.number, o.concurrent = o.goroutines, o.concurrent || !started.background
	*o.thread(child) = started
	if !started.background {
		o.started = append(o.started, started.origin.statement)
	}
}

func (o observer) Allocated(t *sched.Thread, a sched.Allocation) {
	if a.Type == nil {
		o.thread(t).made = a.Addr
	}
}

func (o observer) Stepped(t *sched.Thread) {
	if o.own(t) {
		o.ownStepAt = o.run.Steps()
	} else if t.Role == sched.Goroutine && o.begun && !o.ended {
		o.concurrent = true
	}
}

func (o observer) Changed(t *sched.Thread, _ *sched.Word) {
	if kind, _ := t.Next(); kind != sched.Lock && kind != sched.Unlock {
		o.changedAt, o.stalls = o.run.Steps(), 0
	}
}

func (o observer) Accessed(_ *sched.Thread, _ unsafe.Pointer, _ uintptr, write bool) {
	if o.watch.check(); write {
		o.changedAt, o.stalls = o.run.Steps(), 0
	}
}

// origins has the stacks that have been looked up.
var origins = map[[16]uintptr]origin{}

func originHere() origin {
	var pcs [16]uintptr
	depth := runtime.Callers(3, pcs[:])
	o, known := origins[pcs]
	if known {
		return o
	}
	for frames, more := runtime.CallersFrames(slices.Clone(pcs[:depth])), true; more && o.statement == ""; {
		var f runtime.Frame
		if f, more = frames.Next(); !strings.HasPrefix(f.Function, checkerPath) {
			o.statement = fmt.Sprint(f.File, ":", f.Line)
		}
	}
	o.site = sched.Here()
	origins[pcs] = o
	return o
}

const checkerPath = "lockstep/checker/"
