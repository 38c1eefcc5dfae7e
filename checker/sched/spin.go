package sched

// A thread seems to spin when it is about to touch a word yet again, in a loop, and has learnt
// nothing since the earlier times: it has met no word that is new to this call, and nobody else
// has changed one that it looks at. That is only a guess, since a loop may count its turns, so
// the thread stays enabled and pickers merely prefer the others.

// spinState is a thread's part of the guess.
type spinState struct {
	spinning bool
	visit    uint64 // names the current call
	window   uint64 // names the time since the thread last learnt something
	ticks    int    // loop turns and function calls so far
	stepTick int    // ticks at the latest step
	repeats  int    // the most times that this call has touched one word, or looped without a step
}

// visit is what one thread has done to one word.
type visit struct {
	call    uint64
	window  uint64
	weight  int // of the touches in that window
	touches int // in that call
	tick    int
	news    bool // somebody else has changed the word since

	read, written access // the latest; a zero tick means none
}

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
	if t := running; t != nil {
		if t.ticks++; t.ticks-t.stepTick >= ticksPerStep {
			current.longLoop(t)
		}
	}
}

// Yield stands for runtime.Gosched, which changes nothing that another thread could see.
func Yield() {
	const ticksPerYield = 16
	if t := running; t != nil {
		t.ticks += ticksPerYield
		if current.Machine != nil {
			current.Machine.Yield(t)
		}
		Tick()
	}
}

func (r *Run) longLoop(t *Thread) {
	t.spinning, r.stale = true, true
	Step(Idle, nil, 0)
}

func (t *Thread) forget(r *Run) {
	t.visit, t.window, t.repeats = r.fresh(), r.fresh(), 0
}

// noticeSpin looks at the step that t is about to take.
func (r *Run) noticeSpin(t *Thread) {
	if w := t.word; w != nil && int(t.ID) < len(w.visits) {
		v := &w.visits[t.ID]
		if v.window == t.window && v.weight >= spinWeight && v.tick != t.ticks {
			t.spinning, r.stale = true, true
		}
	}
}

// countTouch books the step that t is taking.
func (r *Run) countTouch(t *Thread) {
	if t.spinning {
		t.spinning, r.stale = false, true
	}
	w := t.word
	if w == nil {
		t.repeats++
		return
	}
	v := w.visitOf(t)
	if v.call != t.visit {
		v.call, v.touches, v.news = t.visit, 0, true
	}
	if v.news {
		v.news, t.window = false, r.fresh()
	}
	if v.window != t.window {
		v.window, v.weight = t.window, 0
	}
	v.weight += idleTouchWeight
	v.touches++
	v.tick = t.ticks
	t.repeats = max(t.repeats, v.touches)
}

// wakeSpinners tells the threads that have looked at w that t has changed it.
func (r *Run) wakeSpinners(t *Thread, w *Word) {
	for id := range w.visits {
		v, other := &w.visits[id], r.pool[id]
		if other == t {
			v.weight -= idleTouchWeight - changingTouchWeight
			continue
		}
		v.news = true
		if v.window == other.window {
			other.window = r.fresh()
			if other.spinning {
				other.spinning, r.stale = false, true
			}
		}
	}
}

// Revisits reports whether t's next step is on a word that a rival changed before t's call last
// touched it, and that has not changed since.
func (t *Thread) Revisits() bool {
	w := t.word
	if w == nil || w.changer == 0 || w.changer == t.ID || int(t.ID) >= len(w.visits) {
		return false
	}
	return w.visits[t.ID].call == t.visit && !w.visits[t.ID].news
}

// Knows reports whether t's call has already touched the word of its next step.
func (t *Thread) Knows() bool {
	return t.word != nil && int(t.ID) < len(t.word.visits) && t.word.visits[t.ID].call == t.visit
}

// Repeats is the most times that t's call has come back to one word, or idled.
func (t *Thread) Repeats() int { return t.repeats }

// Ticks counts t's loop turns and function calls, as a measure of its local work.
func (t *Thread) Ticks() int { return t.ticks }
