// Package exchanger is a lock-free exchanger, after Scherer, Lea and Scott (2005).
package exchanger

import (
	"time"

	"lockstep/assignments/kit"
)

// The states of the slot. Only the thread that made it waiting makes it empty again.
const (
	empty   = iota
	waiting // it holds the first thread's value
	busy    // it holds the second thread's
)

// Exchanger is a meeting place for any number of threads.
type Exchanger[T any] struct {
	slot kit.Stamped[T]
}

// New returns an exchanger at which nobody is waiting.
func New[T any]() *Exchanger[T] { return new(Exchanger[T]) }

// Exchange swaps mine for the value of another call; ok is false if none came in time.
func (e *Exchanger[T]) Exchange(mine T, patience time.Duration) (theirs T, ok bool) {
	deadline := time.Now().Add(patience)
	for time.Now().Before(deadline) {
		switch offer, state := e.slot.Load(); state {
		case empty:
			if e.slot.CompareAndSwap(nil, &mine, empty, waiting) {
				return e.await(&mine, deadline)
			}
		case waiting:
			if e.slot.CompareAndSwap(offer, &mine, waiting, busy) { // Both calls take effect here.
				return *offer, true
			}
		}
	}
	return theirs, false
}

// await waits for an answer to the offer that is in the slot.
func (e *Exchanger[T]) await(offer *T, deadline time.Time) (theirs T, ok bool) {
	for time.Now().Before(deadline) {
		if _, state := e.slot.Load(); state == busy {
			break
		}
	}
	// A partner may come at the last moment, so leaving and looking must be one step.
	if e.slot.CompareAndSwap(offer, nil, waiting, empty) {
		return theirs, false
	}
	answer, _ := e.slot.Load()
	e.slot.Store(nil, empty)
	return *answer, true
}
