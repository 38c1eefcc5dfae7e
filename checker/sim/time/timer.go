package time

import (
	"math"
	"time"
	"unsafe"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

// Timer stands in for [time.Timer]. As since Go 1.23, no stale value is received after Stop or Reset.
type Timer struct {
	C     <-chan time.Time
	alarm *alarm
}

func NewTimer(d time.Duration) *Timer {
	a := newAlarm(nil)
	a.set(d)
	return &Timer{a.channel, a}
}

func After(d time.Duration) <-chan time.Time { return NewTimer(d).C }

func AfterFunc(d time.Duration, f func()) *Timer {
	return OnTimer(d, func() { sched.Go(sched.Goroutine, f) })
}

// OnTimer is AfterFunc for the other stand-ins. It calls f on the timer's thread, which stands for
// the runtime and so is never frozen.
func OnTimer(d time.Duration, f func()) *Timer {
	a := newAlarm(f)
	a.set(d)
	return &Timer{alarm: a}
}

func (t *Timer) Stop() bool { return t.alarm.stop("Stop") }

func (t *Timer) Reset(d time.Duration) bool {
	wasPending := t.alarm.stop("Reset")
	t.alarm.set(d)
	return wasPending
}

// At is the time at which the virtual clock reads so many nanoseconds, for the other stand-ins.
func At(nanos int64) time.Time {
	at := sched.Start().Add(time.Duration(nanos))
	if sched.InProgram() {
		return at.Local() // tests compare it with what time.Unix gives
	}
	return at
}

// Ticker stands in for [time.Ticker].
type Ticker struct {
	C     <-chan time.Time
	alarm *alarm
}

func NewTicker(d time.Duration) *Ticker {
	if d <= 0 {
		panic("non-positive interval for NewTicker")
	}
	a := newAlarm(nil)
	a.repeats = true
	a.set(d)
	return &Ticker{a.channel, a}
}

func Tick(d time.Duration) <-chan time.Time {
	if d <= 0 {
		return nil
	}
	return NewTicker(d).C
}

func (t *Ticker) Stop() {
	if t.alarm != nil {
		t.alarm.stop("Stop")
	}
}

func (t *Ticker) Reset(d time.Duration) {
	if d <= 0 {
		panic("non-positive interval for Ticker.Reset")
	}
	t.alarm.stop("Reset")
	t.alarm.set(d)
}

// alarm calls a function or sends on a channel when its time has come.
type alarm struct {
	channel chan time.Time
	action  func()
	repeats bool
	pending bool
	stops   int // a thread that finds this changed is out of date

	// On the everyday clock:
	setting *sched.Alarm
	period  time.Duration
	due     int64 // when it is next to ring
	started sched.Stamp
	bubbled bool
}

// Each setting of an alarm is a thread, which lives until the scheduler lets it wake, even if the
// alarm has been stopped or forgotten. Whoever sets one too many waits for an older one.
const maxSleepers = sched.MaxThreads / 4

var sleepers int

func init() { sched.OnReset(func() { sleepers = 0 }) }

func newAlarm(action func()) *alarm {
	a := &alarm{action: action}
	sched.MadeOpaque(unsafe.Pointer(a), "timer")
	if action == nil {
		a.channel = sim.TimerChannel[time.Time]("timer.C", a.poll)
	}
	return a
}

func (a *alarm) set(d time.Duration) {
	a.pending = true
	stops, due := a.stops, deadline(sched.Lasts(d))
	if !sched.Active() {
		return
	}
	if sched.Everyday() {
		a.period, a.bubbled = d, sched.InBubble()
		a.started.Release()
		a.setFor(due)
		return
	}
	if sleepers >= maxSleepers {
		sched.Step(sched.Idle, nil, 0)
		sched.Await(func() bool { return sleepers < maxSleepers })
	}
	sleepers++
	sched.Go(sched.Timer, func() {
		sched.SleepUntil(due)
		sleepers--
		a.run(stops, due, d)
	})
}

func (a *alarm) setFor(due int64) {
	stops := a.stops
	a.due, a.setting = due, sched.When(due, func() { a.run(stops, due, a.period) })
}

// poll rings an alarm that is due, so that a receiver never finds it late. Go does the same.
func (a *alarm) poll() {
	if !sched.Everyday() || a.bubbled != sched.InBubble() || !a.pending || a.due > sched.Peek() || sim.From(a.channel).Buffered() > 0 {
		return
	}
	a.stops++
	a.setting.Cancel()
	a.started.Acquire()
	if a.ring(); a.repeats {
		a.setFor(deadline(a.period - time.Duration(sched.Peek()-a.due)%a.period))
	}
}

// run is the thread of one setting, from the time at which that is first due.
func (a *alarm) run(stops int, due int64, period time.Duration) {
	for a.stops == stops {
		a.ring()
		if !a.repeats {
			return
		}
		a.due = math.MaxInt64
		// Ticks that nobody takes would be dropped, and would hide a deadlock.
		sched.Await(func() bool { return a.stops != stops || sim.From(a.channel).Buffered() == 0 })
		wait := period
		if sched.Everyday() { // a late tick does not put off the next
			wait -= time.Duration(sched.Peek()-due) % period
		}
		next := deadline(wait)
		if a.stops == stops {
			a.due = next
		}
		sched.SleepUntil(next)
	}
}

func (a *alarm) ring() {
	sched.Describe("the timer fires")
	a.pending = a.repeats
	sched.WordAt(unsafe.Pointer(a), 0).Changed()
	if a.action != nil {
		a.action()
	} else {
		sim.To(a.channel).OfferNow(At(sched.Peek()))
	}
}

// stop reports whether the alarm had yet to be heard.
func (a *alarm) stop(method string) bool {
	if a == nil {
		panic("time: " + method + " called on uninitialized Timer")
	}
	w := sched.Step(sched.Update, unsafe.Pointer(a), 0)
	unheard := a.channel != nil && sim.From(a.channel).DropNow() || a.pending
	if sched.Tracing() {
		sched.Describe(method + "() → " + sched.Show(unheard))
	}
	a.pending = false
	a.stops++
	a.setting.Cancel()
	if unheard {
		w.Changed()
	}
	return unheard
}
