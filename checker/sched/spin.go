package sched

import "math/bits"

// A thread seems to spin when it is about to touch a word yet again, in a loop, and has learnt
// nothing since the earlier times: it has met no word that is new to this call, and nobody else
// has changed one that it looks at. That is only a guess, since a loop may count its turns, so
// the thread stays enabled and pickers merely prefer the others.

// spinState is a thread's part of the guess.
type spinState struct {
	spinning bool
	visit    uint64 // names the current call
	window   uint64 // names the time since the thread last learnt something
	ticks    int    // loop turns and function calls up to the latest step
	newTicks int    // and since then
	repeats  int    // the most times that this call has touched one word, or looped without a step
}

// visit is what one thread has done to one word.
type visit struct {
	call    uint64
	knows   uint64 // the same as call, until somebody else changes the word
	window  uint64
	weight  int32 // of the touches in that window
	touches int32 // in that call
	tick    int

	read, written access // the latest; a zero tick means none
}

// watcherBits is how many threads a word's set of watchers can tell apart.
const watcherBits = 64

// Two touches that change nothing suggest a spin. It takes six that do, as polling under a lock does.
const (
	idleTouchWeight     = 3
	changingTouchWeight = 1
	spinWeight          = 6
)

// ticksPerStep is how long a loop may turn before it counts as a step, so that a thread that
// waits on a plain variable, or on nothing, still lets the others run.
const ticksPerStep = 1024

// Tick marks a turn of a loop, a goto, or the entry to a function.
func Tick() {
	if running != nil {
		if running.newTicks++; running.newTicks >= ticksPerStep {
			longLoop()
		}
	}
}

// Yield stands for runtime.Gosched, which changes nothing that another thread could see.
func Yield() {
	const ticksPerYield = 16
	if t := running; t != nil {
		t.newTicks += ticksPerYield
		if current.Machine != nil {
			current.Machine.Yield(t)
		} else if current.Patience > 0 {
			current.giveWay(t)
		}
		Tick()
	}
}

// longLoop stays out of line so that Tick is small enough to be inlined.
//
//go:noinline
func longLoop() {
	if settingUp && current.alone {
		running.newTicks = 0
		return
	}
	running.spinning, current.stale = true, true
	Step(Idle, nil, 0)
}

func (t *Thread) forget(r *Run) {
	t.visit, t.window, t.repeats = r.fresh(), r.fresh(), 0
}

// noticeSpin looks at the step that t is about to take.
func (r *Run) noticeSpin(t *Thread) {
	if t.repeats >= spinWeight/idleTouchWeight { // this much is inlined
		r.weighReturn(t)
	}
}

func (r *Run) weighReturn(t *Thread) {
	if v := t.nextVisit(); v != nil {
		weight := v.weight // one branch, not three: see visit.weigh
		if v.window != t.window {
			weight = 0
		}
		if v.tick == t.Ticks() {
			weight = 0
		}
		if weight >= spinWeight {
			t.spinning, r.stale = true, true
		}
	}
}

// weigh adds a touch to the thread's window, or opens the unused one if the word is news to it.
// Working on copies lets the compiler do without branches, which the processor could not predict.
func (v *visit) weigh(s *spinState, unused uint64) {
	weight, window := v.weight, s.window
	if v.knows != s.visit {
		window = unused
	}
	if v.window != window {
		weight = 0
	}
	v.knows, v.window, s.window = s.visit, window, window
	v.weight, v.tick = weight+idleTouchWeight, s.Ticks()
}

// count adds a touch to the thread's call.
func (v *visit) count(s *spinState) {
	touches := v.touches
	if v.call != s.visit {
		touches = 0
	}
	v.call, v.touches, s.repeats = s.visit, touches+1, max(s.repeats, int(touches)+1)
}

// wakeSpinners tells the threads that have looked at w that t has changed it.
func (r *Run) wakeSpinners(t *Thread, w *Word) {
	for left := w.watchers; left != 0; left &= left - 1 {
		for id := bits.TrailingZeros64(left); id < r.count; id += watcherBits {
			v, other := w.visitBy(ThreadID(id)), r.pool[id]
			if v == nil || other == t {
				continue
			}
			if v.knows = 0; v.window == other.window {
				other.window, other.spinning, r.stale = r.fresh(), false, r.stale || other.spinning
			}
		}
	}
	w.watchers &= t.bit
}

// Revisits reports whether t's next step is on a word that a rival changed before t's call last
// touched it, and that has not changed since.
func (t *Thread) Revisits() bool {
	v := t.nextVisit()
	return v != nil && t.word.changer != 0 && t.word.changer != t.ID && v.knows == t.visit
}

// nextVisit is what t has done so far to the word of its next step, or nil.
func (t *Thread) nextVisit() *visit {
	if t.word == nil {
		return nil
	}
	return t.word.visitBy(t.ID)
}

// Knows reports whether t's call has already touched the word of its next step.
func (t *Thread) Knows() bool {
	v := t.nextVisit()
	return v != nil && v.call == t.visit
}

// Repeats is the most times that t's call has come back to one word, or idled.
func (t *Thread) Repeats() int { return t.repeats }

// Ticks counts the thread's loop turns and function calls, as a measure of its local work.
func (s *spinState) Ticks() int { return s.ticks + s.newTicks }
