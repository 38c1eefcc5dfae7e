package sched

import "iter"

// seat is where one suspended goroutine waits. Whoever swaps with it wakes that goroutine and waits
// there instead, so any thread can switch straight to any other.
//
// A seat is an [iter.Pull] whose two ends belong to no goroutine in particular: a call of next waits
// for a call of yield, and that for the next call of next.
type seat struct {
	next   func() (struct{}, bool)
	yield  func(struct{}) bool
	pulled bool // the waiter has called next
}

// idle holds the goroutines that have no thread to run. They last as long as the process.
var idle []*seat

// turn reports whether the swap that is about to happen must call next.
func (s *seat) turn() bool {
	s.pulled = !s.pulled
	return s.pulled
}

func (s *seat) swap() {
	if s.turn() {
		s.next()
	} else {
		s.yield(struct{}{})
	}
}

// wake makes next the running thread, and gives the seat to swap with for that.
func wake(next *Thread) *seat {
	s := next.seat
	if running, next.seat = next, nil; s == nil {
		return idleSeat()
	}
	return s
}

func idleSeat() *seat {
	if last := len(idle) - 1; last >= 0 {
		s := idle[last]
		idle = idle[:last]
		return s
	}
	s := &seat{}
	coroutines++
	s.next, _ = iter.Pull(func(yield func(struct{}) bool) {
		s.yield = yield
		defer exited()
		for {
			next := running.runBody()
			if next == nil {
				next = current.pool[0] // the main thread winds the run up
			}
			vacated := wake(next)
			idle = append(idle, vacated)
			if vacated.turn() { // swap, written out as in [Step]
				vacated.next()
			} else {
				vacated.yield(struct{}{})
			}
		}
	})
	return s
}
