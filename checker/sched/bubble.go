package sched

import (
	"math"
	"time"

	"lockstep/checker/failure"
)

// bubble is a stretch of a program with the clock of package synctest: steps take no time, and alarms
// go off exactly when they are due. A run has one at a time, and the world outside rests meanwhile.
type bubble struct {
	site   failure.Site
	open   bool
	waiter *Thread // for the others to rest
	until  int     // the step by which they must, if it is not open yet

	// What is put back at its end.
	everyday everyday
	now      int64
	patience int
}

var bubbleStart = StartOfYear(2000)

// InBubble reports whether the running thread is in a bubble.
func InBubble() bool { return current != nil && current.inBubble() }

func (r *Run) inBubble() bool { return r.bubble != nil && r.bubble.open }

// Bubble calls body in a bubble.
func Bubble(body func()) {
	const stepsToRest = 100_000
	r := live()
	Step(Idle, nil, 0)
	AwaitFor(Child, func() bool { return r.bubble == nil })
	b := &bubble{site: Here(), until: r.steps + stepsToRest}
	r.bubble = b
	r.awaitRest()
	b.open, b.everyday, b.now, b.patience = true, r.everyday, r.now, r.Patience
	r.everyday, r.Patience = everyday{base: r.now, restedAt: r.steps}, math.MaxInt32
	body()
	b.everyday.counted, b.everyday.restedAt = r.steps, r.steps
	r.bubble, r.everyday, r.now, r.Patience, r.stale = nil, b.everyday, b.now, b.patience, true
}

// AwaitRest blocks a thread in a bubble until all others are blocked, and orders it after what they have done.
func AwaitRest() {
	r := live()
	Step(Idle, nil, 0)
	if r.bubble.waiter != nil {
		panic("wait already in progress")
	}
	r.awaitRest()
	for _, t := range r.Threads() {
		running.clock.join(&t.clock)
		t.clock.advance(t.ID)
	}
}

func (r *Run) awaitRest() {
	b := r.bubble
	b.waiter = running
	AwaitFor(Child, func() bool { return b.waiter == nil })
}

// refreshBubble follows refresh, and reports whether that has settled who may go next.
func (r *Run) refreshBubble() (settled bool) {
	b := r.bubble
	if b.open && r.keepTime(r.now) {
		r.refresh()
	}
	switch {
	case len(r.unborn) > 0:
		r.stale = true
	case len(r.enabled) == 0 && b.waiter != nil:
		b.waiter = nil
		r.refresh()
	case !b.open && r.steps > b.until:
		r.failBubble("Other goroutines stay busy beside this bubble, and the scheduler has only one clock.")
	case len(r.enabled) == 0 && len(r.everyday.alarms) == 0 && len(b.everyday.alarms) > 0:
		r.failBubble("This bubble may be waiting for a sleeper outside it, and the scheduler has only one clock.")
	default:
		return false
	}
	return true
}

func (r *Run) failBubble(reason string) {
	r.fail(Fault{Kind: failure.Limit, Message: reason, Thread: running.ID, Site: r.bubble.site})
}

// Elapsed is the virtual time since the run began, without that in bubbles.
func (r *Run) Elapsed() time.Duration {
	if r.inBubble() {
		return time.Duration(r.bubble.now)
	}
	return time.Duration(r.now)
}
