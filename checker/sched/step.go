package sched

import (
	"unsafe"

	"lockstep/checker/failure"
)

// Kind classifies a step by what the hardware would do.
type Kind int

// The kinds of step.
const (
	Load   Kind = iota // reads a word
	Store              // writes a word
	Update             // reads and may write a word: CompareAndSwap, Swap, Add, channel operations
	Lock               // tries to take a lock
	Unlock             // gives a lock up
	Idle               // touches no memory: sleeping, reading the clock, a long local loop
)

// Writes reports whether a step of this kind may change its word.
func (k Kind) Writes() bool { return k != Load && k != Idle }

// live returns the run in progress, or nil. Once a run is over, its threads must get no further,
// not even in deferred calls.
func live() *Run {
	r := current
	if r != nil && r.over {
		panic(unwinding{})
	}
	return r
}

// Step is the scheduling point before an operation on the size bytes at addr. When it returns,
// the caller performs the operation and reports its effects on the [Word]. With size 0, addr
// only names an object, such as a channel. Outside a run, and for a nil addr, the word is a dummy.
func Step(kind Kind, addr unsafe.Pointer, size uintptr) *Word {
	r := live()
	if r == nil {
		if r = away.runFor(kind); r == nil {
			return &Word{}
		}
	}
	t := running
	if size > 0 && r.hurried() && (r.Observer == nil || r.Unwatched) && r.Tracer == nil {
		w := &r.memory.loose
		t.kind, t.word, w.addr, w.size = kind, w, addr, size
		r.tally(t)
		r.stamp(t)
		t.call.countAccess(kind)
		if r.heap.freed > 0 {
			r.checkUse(addr, kind.Writes())
		}
		return w
	}
	var w *Word
	if addr != nil {
		if w = r.memory.cached(addr); w == nil {
			w = r.memory.word(addr, size, r.count)
		}
	}
	t.kind, t.word = kind, w
	if r.Tracer != nil {
		r.Tracer.Reached(t)
	}
	if r.contested() {
		if r.noticeSpin(t); !r.keeps(t) {
			// This is pause, written out. After a switch, the processor mispredicts the return from every
			// frame on the stack.
			if s := r.handOver(t); s != nil && s.turn() {
				s.next()
			} else if s != nil {
				s.yield(struct{}{})
			}
			live()
		}
	} else if r.alone && r.Observer != nil && !r.Coasts { // a picker that coasts is asked no more often when the run is watched
		r.pause(t)
	}
	r.grant(t)
	if w == nil {
		r.memory.dummy = Word{}
		return &r.memory.dummy
	}
	if r.heap.freed > 0 {
		r.checkUse(addr, kind.Writes())
	}
	return w
}

// slowCall is the number of steps after which a thread without rivals might be stuck.
const slowCall = 128

// hurried reports that the main thread is alone, and not slow.
func (r *Run) hurried() bool { return r.alone && r.Quiet() < slowCall }

// contested reports whether there is anything to decide: the running thread has rivals, or is slow.
func (r *Run) contested() bool {
	return !r.alone && (!r.unrivalled || r.stale) || r.Quiet() >= slowCall
}

// Await blocks the running thread until ready holds, and resumes it as another step of the same
// kind on the same word. It returns at once if ready holds now. The scheduler calls ready at any
// time, so ready must only look, and must use no hooks.
func Await(ready func() bool) {
	if ready() {
		return
	}
	r := live()
	if r == nil {
		WillWait()
		panic("a package initialiser waits for something that only a goroutine can do")
	}
	t := running
	t.ready, r.stale = ready, true
	r.waiting++
	if r.Observer != nil {
		r.Observer.Blocked(t)
	}
	r.pause(t)
	t.ready = nil
	r.waiting--
	r.grant(t)
}

// grant lets t take the step that it has just been picked for. The parts of its bookkeeping are each
// small enough to be inlined.
func (r *Run) grant(t *Thread) {
	if r.waiting > 0 {
		r.stale = true
	}
	w := t.word
	if r.contested() {
		if t.spinning {
			t.spinning, r.stale = false, true
		}
		if w == nil {
			t.repeats++
		} else {
			v := w.visitOf(t)
			w.watchers |= t.bit
			v.weigh(&t.spinState, r.fresh())
			v.count(&t.spinState)
		}
	}
	r.tally(t)
	r.stamp(t)
	if w != nil {
		t.call.countAccess(t.kind)
	}
	if r.Observer != nil {
		if t.call.Open && t.call.Start == r.time-1 { // its first step
			r.Observer.Started(t)
		}
		r.Observer.Stepped(t)
	}
	if checking && w != nil {
		w.unchecked = w.size > 0
	}
}

// tally counts t's step, and the work that led up to it.
func (r *Run) tally(t *Thread) {
	r.last = t.ID
	r.steps++
	r.work += t.newTicks
	t.ticks, t.newTicks = t.Ticks(), 0
	t.position.Step++
}

// stamp gives t's step its time.
func (r *Run) stamp(t *Thread) {
	call, now := &t.call, r.time+1
	if call.Start == 0 && call.Open {
		call.Start = now
		now++
	}
	r.time, call.LastStep = now, now
}

// Fair reports whether locks must serve their waiters in order.
func Fair() bool { return current != nil && current.Fair }

// PoolOwner tells apart the threads that must not get each other's items from a sync.Pool.
func PoolOwner() ThreadID {
	if current != nil && current.OwnPools {
		return running.ID
	}
	return 0
}

// Active reports whether a run is in progress.
func Active() bool { return current != nil || away != nil }

// Fail ends the run with a finding that no recover can swallow, as the runtime's fatal errors do.
func Fail(kind failure.Kind, message string) {
	r := current
	if r == nil {
		panic(message)
	}
	r.fail(Fault{Kind: kind, Message: message, Thread: running.ID, Site: Here()})
	panic(unwinding{})
}

// Recovered wraps every call of recover in rewritten code, and lets the scheduler's own
// unwinding through.
func Recovered[V any](value V) V {
	live()
	if leak, ok := any(value).(Leak); ok {
		Fail(failure.Rule, leak.Rule)
	}
	return value
}

// Leak is the panic of a stand-in that would give a solution a stronger primitive if it recovered.
type Leak struct {
	Panic string // what the original says
	Rule  string // why recovering is refused
}
