package kit

import (
	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// LLSC is the twin of the kit's LLSC.
type LLSC[T any] struct{ slot slot[T] }

// Link is the twin of the kit's Link.
type Link[T any] struct {
	_    [0]func()
	word *LLSC[T] `heap:"-"`
	seen *T       `heap:"-"` // the word's box, of which each write makes a new one
}

// write gives the word a box with an address of its own, even if T has no size.
func (l *LLSC[T]) write(value T) {
	l.slot.box = &(&struct {
		value T
		_     byte
	}{value: value}).value
}

// spuriousOdds is how many calls of StoreConditional there are for each that fails for no reason.
// The moods of the dice also give runs in which most do, and runs in which hardly any does.
const spuriousOdds = 12

func (l *LLSC[T]) Load() T {
	w := l.slot.step(sched.Load)
	if sched.Tracing() {
		sched.Describe("Load() → " + sched.Show(l.slot.get()))
	}
	w.Loaded()
	return l.slot.get()
}

func (l *LLSC[T]) Store(value T) {
	w := l.slot.step(sched.Store)
	if sched.Tracing() {
		sched.Describe("Store(" + sched.Show(value) + ")")
	}
	l.write(value)
	w.Stored(true)
}

func (l *LLSC[T]) LoadLinked() (T, Link[T]) {
	w := l.slot.step(sched.Load)
	if sched.Tracing() {
		sched.Describe("LoadLinked() → " + sched.Show(l.slot.get()))
	}
	w.Loaded()
	return l.slot.get(), Link[T]{word: l, seen: l.slot.box}
}

func (l *LLSC[T]) Validate(link Link[T]) bool {
	w := l.slot.step(sched.Load)
	sched.Describe("Validate(link)")
	unbroken := l.unbroken(link)
	if sched.Tracing() {
		sched.Describe("Validate(link) → " + sched.Show(unbroken))
	}
	w.Loaded()
	return unbroken
}

func (l *LLSC[T]) StoreConditional(link Link[T], value T) bool {
	w := l.slot.step(sched.Update)
	describe := func(outcome string) {
		if sched.Tracing() {
			sched.Describe("StoreConditional(link, " + sched.Show(value) + ")" + outcome)
		}
	}
	sched.Unprovable("kit.LLSC")
	switch describe(""); {
	case !l.unbroken(link):
		describe(" → false")
	case sched.Draw(spuriousOdds) == 0:
		describe(" → false, for no reason")
	default:
		describe(" → true")
		l.write(value)
		w.Updated(true)
		return true
	}
	w.Loaded()
	return false
}

func (l *LLSC[T]) unbroken(link Link[T]) bool {
	if link.word != l {
		sched.Fail(failure.Rule, "This kit.Link does not come from a LoadLinked of this word. A link is good only for the word that gave it.")
	}
	return link.seen == l.slot.box
}
