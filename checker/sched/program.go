package sched

import (
	"math"
	"time"
	"unsafe"

	"lockstep/checker/failure"
)

// This file holds what a run needs whose main function is a whole program; see [Options.Program].

// MaxProgramThreads is [MaxThreads] for a program.
const MaxProgramThreads = 4200

// InProgram reports whether the run in progress is of a whole program.
func InProgram() bool { return current != nil && current.Program }

// Wait says what a blocked thread waits for.
type Wait int

// The waits.
const (
	Turn    Wait = iota // a lock, or somebody to take its value
	Offer               // somebody to take its value, unless a signal tells it to give up
	Signal              // the first word on a channel that carries no data
	Work                // any other value, or a condition, as a worker with nothing to do does
	Others              // threads that have yet to finish
	Release             // nothing but the cancelling of a context
	Time                // the end of a sleep
	Child               // a thread from [Run.Follow]
)

// AwaitFor is [Await], which waits for a Turn, for the other waits.
func AwaitFor(wait Wait, ready func() bool) {
	if t := running; t != nil {
		t.wait = wait
		Await(ready)
		t.wait = Turn
	} else {
		Await(ready)
	}
}

// Waits says what t is blocked for, if it is.
func (t *Thread) Waits() (wait Wait, blocked bool) {
	return t.wait, !t.done && t.ready != nil && !t.ready()
}

// Follow starts a goroutine that the running thread is about to wait for, so the two do not overlap.
func (r *Run) Follow(body func()) *Thread {
	live()
	return r.spawn(Goroutine, body)
}

// Overlap says that threads may run side by side from now on. Until then, a program cannot race, and
// is spared the search. [Go] and [When] say so themselves.
func (r *Run) Overlap() {
	r.inTurn = false
	r.setAlone(false)
}

// Contend reports a plain access that stands for a rule of use, so that a race in it is a breach of the rule.
func Contend(addr unsafe.Pointer, write bool, rule string) {
	if InProgram() {
		current.rule = rule
		Access(addr, 1, write)
		current.rule = ""
	}
}

// Panicked ends the run as a panic does that nobody recovers.
func Panicked(value any) { Fail(failure.Panic, panicText(value)) }

// Goroutines counts the threads that a program would take for goroutines.
func Goroutines() (alive int) {
	if current == nil {
		return 1
	}
	for _, t := range current.Threads() {
		if !t.done && t.Role != Timer {
			alive++
		}
	}
	return alive
}

// settling is the wait of a thread in [Run.Settle].
type settling struct {
	thread *Thread // nil unless it waits
	steps  int     // of the run, at which it ends
	until  int64   // on the everyday clock
}

// Settle lets the other threads of a program run until none can, for at most so many steps and so
// much of the everyday clock's time. It reports whether nothing could ever happen again.
func (r *Run) Settle(steps int, span time.Duration) (still bool) {
	running.kind, running.word = Idle, nil
	r.settling = settling{thread: running, steps: r.steps + steps, until: r.now + int64(span)}
	Await(func() bool { return r.settling.thread == nil })
	r.stale = true
	for _, t := range r.Threads() {
		if wait, blocked := t.Waits(); t != running && !t.done && (!blocked || wait == Time) {
			return false
		}
	}
	return len(r.everyday.alarms) == 0
}

// refreshProgram is refresh with the clock and [Run.Settle]. It may leave new threads to be started.
func (r *Run) refreshProgram() {
	s, until := &r.settling, int64(math.MaxInt64)
	if s.thread != nil {
		until = s.until
	}
	r.refresh()
	if r.releaseYielders(); r.bubble != nil && r.refreshBubble() {
		return
	}
	if r.Patience > 0 && r.keepTime(until) {
		if r.refresh(); len(r.unborn) > 0 {
			r.stale = true
			return
		}
	}
	if s.thread != nil && (len(r.enabled) == 0 || r.steps >= s.steps) {
		for _, t := range r.Threads() {
			t.enabled = t == s.thread
		}
		r.enabled, r.awake = append(r.enabled[:0], s.thread.ID), append(r.awake[:0], s.thread.ID)
		s.thread = nil
	}
}

// Coroutines counts the real goroutines that the scheduler has made in this process. None ever ends.
func Coroutines() int { return coroutines }

var coroutines int

// exited takes over from a thread that has called runtime.Goexit. If its goroutine ended, whoever
// waits in the goroutine's own seat would be woken, so it stays for ever in one that nobody knows.
func exited() {
	const goroutineSteps = 500 // so that a budget bounds the memory that is lost
	r, t := current, running
	if !r.over {
		t.done, r.stale = true, true
		Charge(goroutineSteps)
	}
	next := r.upNext()
	if next == nil {
		next = r.pool[0]
	}
	wake(next).swap()
}
