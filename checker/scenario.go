package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
)

// Scenario is a small test: who makes which calls on one new object.
type Scenario struct {
	Size    int            // the constructor's argument
	Before  []history.Op   // made one after another, to set the object up
	Threads [][]history.Op // made side by side; all calls of a script have the same Op.Thread
	After   []history.Op   // made one after another at the end, to expose the state
	Endless bool           // the threads repeat their scripts for ever
}

// Calls counts the calls of one pass through the scenario.
func (s Scenario) Calls() int {
	calls := len(s.Before) + len(s.After)
	for _, script := range s.Threads {
		calls += len(script)
	}
	return calls
}

// Clone returns a copy that shares no memory with s.
func (s Scenario) Clone() Scenario {
	s.Before, s.After, s.Threads = slices.Clone(s.Before), slices.Clone(s.After), slices.Clone(s.Threads)
	for i, script := range s.Threads {
		s.Threads[i] = slices.Clone(script)
	}
	return s
}

// All lists every call.
func (s Scenario) All() []history.Op {
	return slices.Concat(s.Before, slices.Concat(s.Threads...), s.After)
}

// Any reports whether some call is like that.
func (s Scenario) Any(like func(history.Op) bool) bool { return slices.ContainsFunc(s.All(), like) }

// HasIDsBelow reports whether all callers' ids lie below n, and no two threads share one.
func (s Scenario) HasIDsBelow(n int) bool {
	taken := map[int]bool{}
	for _, ops := range s.Threads {
		id := ops[0].Thread
		if taken[id] || slices.ContainsFunc(ops, func(op history.Op) bool { return op.Thread != id }) {
			return false
		}
		taken[id] = true
	}
	return !s.Any(func(op history.Op) bool { return op.Thread >= n })
}

// Shape is the kind of scenario that a search asks for. A generator bends it to the object's limits.
type Shape struct {
	Threads int
	Calls   int // for each thread; a Lock with its Unlock counts as one
	// Even asks for just that many calls on every thread.
	Even bool
	// Contended asks for calls that all fight over the same spot and never run dry, so that
	// thread 0, which makes a single call, can lose to the others again and again.
	Contended bool
	// Endless asks for scripts that stay valid however often they repeat.
	Endless bool
	// Patient asks for calls whose patience no run outlasts, among others.
	Patient bool
	// Finishing asks for scripts that leave no call waiting, since a real goroutine cannot be stopped.
	Finishing bool
}

// Length is how many calls thread i makes. Threads often differ, since many bugs need one slow call
// beside several quick ones.
func (shape Shape) Length(r *rand.Rand, i int) int {
	switch {
	case shape.Contended && i == 0:
		return 1
	case shape.Contended || shape.Even || shape.Calls == 1 || !oneIn(r, 3):
		return shape.Calls
	default:
		return 1 + r.IntN(shape.Calls+1)
	}
}

// Age is how many rounds of use an object gets before the threads start. It is mostly tiny. Now
// and then it stops just short of a power of two, so that the threads meet at a wrap-around.
func (shape Shape) Age(r *rand.Rand) int {
	switch calls := shape.Threads * shape.Calls; {
	case calls > 4 && oneIn(r, 24):
		return 1<<(2+r.IntN(3+r.IntN(5))) - r.IntN(4)
	case oneIn(r, 3):
		return 1 + r.IntN(2)
	default:
		return 0
	}
}

// Callers draws the ids of the threads, for an object made for n threads. Unless n is fixed, it is
// sometimes larger than the number that turn up.
func (shape Shape) Callers(r *rand.Rand, fixed int) (n int, ids []int) {
	switch {
	case fixed > 0:
		n = fixed
	case oneIn(r, 4):
		n = shape.Threads + 1 + r.IntN(3)
	default:
		n = shape.Threads
	}
	return n, r.Perm(n)[:min(shape.Threads, n)]
}
