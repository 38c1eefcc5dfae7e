package progress

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// overtaker runs the victim alone until it is waiting its turn, and then favours the others.
// The promise is broken if a call that began after that moment gets in first.
type overtaker struct {
	contest

	quota   int
	call    int // the victim's calls when it began to run alone in its latest
	from    int // its steps in that call by then
	waiting int // logical time from which the victim is waiting; 0 until then
	seen    int // calls of the history that have been looked at

	patience int // steps that the others may spin for before the victim gets one
	spun     int
	dawdle   int // steps that the victim must spin for before the frozen rival may go on
	frozen   *sched.Thread
	wait     time.Duration // that passes once the victim is waiting, if it dawdles for that purpose
	again    bool          // and at each of its readings of the clock, as it dawdles
	lining   int           // steps that the rivals have left to line up in, before that
	left     int           // steps until the adversary gives up
	running  *sched.Thread
	cheat    history.Call
}

func (o *overtaker) Pick(r *sched.Run) sched.ThreadID {
	victim := o.lead()
	if o.waiting == 0 {
		return o.runAlone(victim)
	}
	if o.look(); o.breach || o.left <= 0 || victim.Position().Call > o.call || o.idledOut() || o.mayLeave(victim) {
		return sched.Stop
	}
	o.left--
	if o.running == nil || !o.running.Awake() || o.wait > 0 && o.dawdle > 0 || o.runner.Pace != int64(queuePace) || o.draw(4) == 0 {
		o.running = o.choose(r)
	}
	return o.running.ID
}

func (o *overtaker) lead() *sched.Thread {
	if o.muster() {
		o.call, o.from = o.workers[0].Position().Call, o.workers[0].Call().Steps
		o.quota, o.runner.Pace = o.call+2*period, int64(queuePace)
		if o.draw(32) == 0 {
			o.patience = 250 << o.draw(5)
		}
		if o.patience == 0 && len(o.workers) > 2 && o.draw(16) == 0 {
			o.dawdle, o.frozen = 250<<o.draw(6), o.workers[1+o.draw(len(o.workers)-1)]
		}
		if o.patience == 0 && o.dawdle == 0 && len(o.workers) > 1 && o.draw(6) == 0 {
			o.dawdle, o.frozen = 20<<o.draw(1+o.draw(9))+o.draw(20), o.workers[1+o.draw(len(o.workers)-1)]
			waits := o.Options.Hints.Waits()
			o.wait, o.again, o.lining = waits[o.draw(len(waits))], o.draw(2) == 0, 50*len(o.workers)
		}
		o.left = 2*o.dawdle + 2*o.patience + o.lining + 100*len(o.workers)
	}
	return o.workers[0]
}

func (o *overtaker) runAlone(victim *sched.Thread) sched.ThreadID {
	if call := victim.Position().Call; call > o.call {
		o.call, o.from = call, 0
	}
	// At a steady pace, a loop of very short timed attempts may never get as far as the lock.
	const dawdling = 5_000
	if o.call >= o.quota || o.idledOut() || victim.Call().Steps == 0 && victim.Position().Step > dawdling {
		return sched.Stop
	}
	if victim.Enabled() && victim.Call().Steps-o.from < int(o.Promise.Bound) {
		return victim.ID
	}
	if !o.bound(victim) || !o.acquires(history.Method(victim.Call().Method)) || o.mayLeave(victim) {
		return sched.Stop
	}
	o.waiting, o.seen = o.runner.Time(), len(o.runner.History().Calls)
	o.wait = min(o.wait, o.timeLeft(victim)/2)
	sched.SkipTo(sched.Peek() + int64(o.wait))
	return o.Pick(&o.runner.Run)
}

const (
	queuePace    = 100 * time.Microsecond // is slow, so that a victim with a patience stays in line
	longPatience = time.Hour              // a call with less is promised no place
	longestWait  = 180 * 24 * time.Hour   // after which none is, so that a try of a year may stand for "for ever"
)

// timeLeft is how much longer t must keep its place. Its patience may count as over when half of it is.
func (o *overtaker) timeLeft(t *sched.Thread) time.Duration {
	longest := longestWait
	if patience, timed := o.patienceOf(t); timed {
		longest = min(longest, patience/2-checker.PatienceSlack)
	}
	return longest - time.Duration(sched.Peek()-t.Call().Began)
}

// mayLeave reports whether t might have given up its place, after which anybody may pass it.
func (o *overtaker) mayLeave(t *sched.Thread) bool {
	patience, timed := o.patienceOf(t)
	return timed && patience < longPatience || o.timeLeft(t) <= 0
}

func (o *overtaker) acquires(m history.Method) bool { return slices.Contains(o.acquiring, m) }

// choose picks an awake rival if there is one, a spinning one for as long as patience lasts, and
// only then the victim.
func (o *overtaker) choose(r *sched.Run) *sched.Thread {
	victim := o.workers[0]
	if o.runner.Pace = int64(queuePace); o.dawdle > 0 && victim.Enabled() {
		return o.keepWaiting(victim)
	}
	for _, candidates := range [][]sched.ThreadID{r.Awake(), r.Enabled()} {
		first := o.draw(max(len(candidates), 1))
		for i := range candidates {
			if t := r.Thread(candidates[(first+i)%len(candidates)]); t != victim && (t.Awake() || o.spun < o.patience) {
				o.spun++
				return t
			}
		}
	}
	if victim.Awake() {
		return victim
	}
	return r.Thread(r.Enabled()[o.draw(len(r.Enabled()))])
}

// keepWaiting freezes a rival, which may be the holder, lets the others line up, and has the victim
// spin for long. That finds a waiter that tires and gives up its place.
func (o *overtaker) keepWaiting(victim *sched.Thread) *sched.Thread {
	if o.wait > 0 {
		return o.outlast(victim)
	}
	o.dawdle--
	return cmp.Or(o.newcomer(), victim)
}

func (o *overtaker) newcomer() *sched.Thread {
	for _, t := range o.workers[1:] {
		if t != o.frozen && t.Awake() {
			return t
		}
	}
	return nil
}

// outlast is keepWaiting for a waiter that tires by the clock. Those who have lined up stand still, or
// they would tire too, and so fall in behind it again.
func (o *overtaker) outlast(victim *sched.Thread) *sched.Thread {
	if t := o.newcomer(); t != nil && o.lining > 0 {
		o.lining--
		return t
	}
	o.lining, o.dawdle = 0, o.dawdle-1
	if o.again && o.timeLeft(victim) > 4*o.wait {
		o.runner.Pace = int64(o.wait)
	}
	return victim
}

// look examines the calls that have returned since the last look, up to the victim's own.
func (o *overtaker) look() {
	calls := o.runner.History().Calls
	for ; o.seen < len(calls) && !o.breach && o.left > 0; o.seen++ {
		c := calls[o.seen]
		switch {
		case c.Thread == o.runner.Scenario().Threads[0][0].Thread:
			o.left = 0
		case !c.Pending() && o.acquires(c.Method) && c.Start > o.waiting && !o.Target.Spec.GaveUp(&c):
			o.breach, o.cheat = true, c
		}
	}
}

func (o *overtaker) explain(rec *trace.Recorder, finding *failure.Failure) {
	victim := o.workers[0]
	who := o.runner.Doing(rec, victim)
	cheat := slices.IndexFunc(o.runner.History().Calls, func(c history.Call) bool { return c.Start == o.cheat.Start })
	rec.BlameCalls(o.runner.History(), []int{cheat})
	finding.Title, finding.Site = "not first come, first served", rec.Halted(victim, "still waiting here")
	finding.Message = failure.Sentence(fmt.Sprintf("%s was already waiting at %s, well past any doorway, when thread %d called %s, yet the newcomer got in first",
		who, finding.Brief(), o.cheat.Thread, o.Target.Spec.FormatOp(o.cheat.Op))) +
		" A thread must take its place in line before it starts to wait, and nobody who arrives later may pass it."
	if o.wait > 0 {
		finding.Message += fmt.Sprintf(" That holds however long it waits; here, at least %v by the clock.", o.wait)
	}
}
