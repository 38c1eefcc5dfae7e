package sched

import (
	"cmp"
	"slices"
	"time"
)

// The everyday clock is that of a quick machine with nothing else to do. A step takes a few nanoseconds,
// and when no thread can take one, the clock leaps to the next alarm. Alarms that are due at about the
// same time go off together, and the picker decides their order.
//
// Threads that stay busy would make a wait of a second cost millions of steps. So after
// [Options.Patience] steps the clock leaps all the same, and [Run.Rushed] says so.

const (
	stepNanos = 50
	// An alarm may go off early by a part of its length, within these bounds.
	slackPart             = 50
	leastSlack, mostSlack = int64(50 * time.Microsecond), int64(2 * time.Millisecond)
	// The clock has that much less patience with threads that all seem to spin.
	spinningPart = 16
)

// Alarm is a wake-up call on the everyday clock.
type Alarm struct {
	deadline int64
	earliest int64
	rung     bool
	body     func() // of the thread that it starts, or nil if a sleeper waits for it
	set      Stamp
}

// everyday is a run's state of that clock.
type everyday struct {
	alarms []*Alarm // by their earliest time, and then by age
	// base is the time by which alarms go off. Readings may be ahead of it, after one that was early.
	base     int64
	counted  int   // steps that base accounts for
	restedAt int   // the step at which the clock last leapt
	awakeAt  int   // the latest step at which some thread did not seem to spin
	polled   int64 // how far the latest reading has rushed the clock
	rushed   bool
	used     bool // an alarm has been set, or the clock read
	napped   bool // see [Run.Napped]
}

// Everyday reports whether the run in progress has the everyday clock.
func Everyday() bool { return current != nil && current.Patience > 0 }

// Rushed reports whether the everyday clock has leapt while threads were busy. A failure of such a
// run may be the clock's fault.
func (r *Run) Rushed() bool { return r.everyday.rushed }

// Rush uses up the everyday clock's patience.
func (r *Run) Rush() {
	if !r.inBubble() {
		r.everyday.restedAt = r.steps - r.Patience - 1
	}
}

// Timeless reports whether nothing has used the everyday clock yet, so that nobody can be late.
func (r *Run) Timeless() bool { return !r.everyday.used }

// Napped reports whether the run has set an alarm to which [Options.Busy] makes a difference.
func (r *Run) Napped() bool { return r.everyday.napped }

// When starts body as a timer's thread at a time of the everyday clock.
func When(deadline int64, body func()) *Alarm {
	r := live()
	r.Overlap()
	a := r.setAlarm(deadline, func() {
		Step(Idle, nil, 0)
		r.now = max(r.now, deadline)
		body()
	})
	a.set.Release()
	return a
}

// Cancel takes the alarm back, unless it has gone off. A nil alarm is ignored.
func (a *Alarm) Cancel() {
	if r := current; a != nil && r != nil {
		if i := slices.Index(r.everyday.alarms, a); i >= 0 {
			r.everyday.alarms = slices.Delete(r.everyday.alarms, i, i+1)
			r.waiting--
		}
	}
}

func (r *Run) setAlarm(deadline int64, body func()) *Alarm {
	e := &r.everyday
	a := &Alarm{deadline: deadline, earliest: deadline - r.slack(deadline-r.now), body: body}
	i, _ := slices.BinarySearchFunc(e.alarms, a.earliest+1, func(b *Alarm, at int64) int { return cmp.Compare(b.earliest, at) })
	e.alarms, r.stale = slices.Insert(e.alarms, i, a), true
	r.waiting++ // so that every step looks at the alarms
	return a
}

// slack is how much too early an alarm of some length may go off.
func (r *Run) slack(length int64) int64 {
	e := &r.everyday
	e.used, e.napped = true, e.napped || leastSlack < length && length <= mostSlack
	switch {
	case r.inBubble():
		return 0
	case r.Busy:
		return mostSlack
	}
	return min(max(length/slackPart, leastSlack), mostSlack)
}

func (r *Run) sleepEveryday(deadline int64) {
	Step(Idle, nil, 0)
	a := r.setAlarm(deadline, nil)
	AwaitFor(Time, func() bool { return a.rung })
	r.now = max(r.now, deadline)
}

// readEveryday moves the clock for a reading. It runs ever faster for threads that may be polling it.
func (r *Run) readEveryday() {
	const growthPart, longestLeap = 16, int64(100 * time.Millisecond)
	e := &r.everyday
	r.countSteps()
	if e.used = true; r.steps-e.restedAt > r.Patience {
		e.polled = min(e.polled+max(e.polled/growthPart, stepNanos), longestLeap)
		e.base, e.rushed, r.stale = e.base+e.polled, true, true
		r.now += e.polled
	}
}

func (r *Run) countSteps() {
	if r.inBubble() {
		return
	}
	e := &r.everyday
	nanos := int64(r.steps-e.counted) * stepNanos
	e.base, e.counted = e.base+nanos, r.steps
	r.now += nanos
}

// keepTime lets the alarms that are due go off, and reports whether any has. It never leaps past until.
func (r *Run) keepTime(until int64) bool {
	e := &r.everyday
	r.countSteps()
	if len(r.awake) > 0 {
		e.awakeAt = r.steps
	}
	if len(e.alarms) == 0 {
		return false
	}
	if e.alarms[0].earliest > e.base {
		busy := len(r.enabled) > 0
		if busy && r.steps-e.restedAt <= r.Patience && r.steps-e.awakeAt <= r.Patience/spinningPart {
			return false
		}
		next := r.nextDeadline()
		if next > until {
			return false
		}
		e.base, e.rushed, e.polled = next, e.rushed || busy, 0
		e.restedAt, e.awakeAt = r.steps, r.steps
		r.now = max(r.now, next)
	}
	for len(e.alarms) > 0 && e.alarms[0].earliest <= e.base {
		a := e.alarms[0]
		e.alarms, a.rung = e.alarms[1:], true
		if r.waiting--; a.body != nil {
			r.spawnAlarm(a)
		}
	}
	return true
}

func (r *Run) nextDeadline() int64 {
	next := r.everyday.alarms[0].deadline
	for _, a := range r.everyday.alarms {
		if a.earliest > next {
			break
		}
		next = min(next, a.deadline)
	}
	return next
}

// spawnAlarm starts a thread that is ordered after whoever has set the alarm, and after nobody else.
func (r *Run) spawnAlarm(a *Alarm) {
	if t := r.newThread(Timer, a.body); t != nil {
		t.clock.join(&a.set.clock)
		t.clock.advance(t.ID)
	}
}
