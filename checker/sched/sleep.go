package sched

import (
	"cmp"
	"fmt"
	"time"

	"lockstep/checker/failure"
)

// A sleep costs a run nothing, so the time that a call wastes asleep is added up. A sleep is wasted if
// no other thread could do anything before its end. It is held against the call only once that has
// returned, which shows that it had nothing to wait for.

// LongestSleep is how much time a call may waste asleep, beyond three times its patience.
const LongestSleep = 10 * time.Minute

// sleeps is a run's account of them.
type sleeps struct {
	excused int   // begun, and not wasted
	wasted  int64 // nanoseconds
	skipped bool  // the clock has leapt, as if the threads had been held up
}

// waste is a call's.
type waste struct {
	nanos, longest int64
	site           failure.Site // of the longest, in a run with a tracer
}

// backsOff reports whether a sleep might have grown out of waiting for rivals, whom the scheduler can
// hold up for ever: it comes after many others, or the run has already lasted long.
func (r *Run) backsOff(nanos int64) bool {
	const fewSleeps, growth = 8, 1000
	return (r.count > 1 || r.sleeps.skipped) && (r.sleeps.excused > fewSleeps || nanos/growth <= r.now-r.sleeps.wasted)
}

// holdsUpAll reports whether nothing can happen before t wakes.
func (r *Run) holdsUpAll(t *Thread, wakes int64) bool {
	for _, other := range r.Threads() {
		if other == t || other.done {
			continue
		}
		if blocked := other.ready != nil && !other.ready(); !blocked && other.wakes < wakes {
			return false
		}
	}
	return true
}

// endSleep moves the clock to the end of t's sleep. What a goroutine or a timer wastes, it wastes for all who wait.
func (r *Run) endSleep(t *Thread, wakes int64) {
	nanos := wakes - r.now
	if nanos > 0 && r.Machine == nil && !r.backsOff(nanos) && r.holdsUpAll(t, wakes) {
		r.sleeps.excused, r.sleeps.wasted = r.sleeps.excused-1, r.sleeps.wasted+nanos
		for _, victim := range r.Threads() {
			if (victim == t || t.Role >= Goroutine && victim.call.Open) && !r.somebodyIsPatientBut(victim) {
				victim.call.waste.add(nanos, t)
			}
		}
	}
	r.now = max(r.now, wakes)
}

// somebodyIsPatientBut reports whether t could be waiting for a call that may take its time.
func (r *Run) somebodyIsPatientBut(t *Thread) bool {
	for _, other := range r.Threads() {
		if other != t && other.call.Open && other.call.Patience > 0 {
			return true
		}
	}
	return false
}

func (w *waste) add(nanos int64, sleeper *Thread) {
	if w.nanos += nanos; nanos > w.longest {
		if w.longest = nanos; Tracing() {
			w.site = cmp.Or(Here(), sleeper.origin)
		}
	}
}

// JudgeSleep ends the run if the running thread has wasted too long asleep, in the call that is about to
// end or in the constructor.
func (r *Run) JudgeSleep() {
	if r.sleeps.wasted > int64(LongestSleep) {
		r.judgeSleep(&running.call)
	}
}

func (r *Run) judgeSleep(call *CallState) {
	wasted := time.Duration(call.waste.nanos)
	if (wasted-LongestSleep)/3 <= call.Patience {
		return
	}
	r.fail(Fault{Kind: failure.Progress, Title: "sleeps for too long", Thread: running.ID, Site: call.waste.site, Message: fmt.Sprintf(
		"It sleeps for %v with nobody in its way, and its caller waits all that time. "+
			"Sleep only while another thread must act first, and keep each sleep short.", wasted)})
	panic(unwinding{})
}
