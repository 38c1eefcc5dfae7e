// Package progress judges what an algorithm promises beyond right results: that calls end, and
// in what order. It brings the object into a random state and then hands it to an adversary.
//
// Adversaries see only behaviour, never names or primitives, so a lock made of atomics is a lock.
// A step is one operation on an atomic, a lock or a channel. Each bound is far above what a right
// algorithm needs in the checker's small scenarios, since a wrong one exceeds any bound.
package progress

import (
	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
)

var (
	// ObstructionFree promises that a call which runs alone ends within the bound.
	ObstructionFree = property{tactics: []tactic{solo}, shapes: finite}.promise("obstruction-free", 100_000, "steps")
	// LockFree promises that under every schedule, some running call ends within the bound.
	LockFree = property{tactics: []tactic{solo, lockStep}, shapes: finite}.promise("lock-free", 100_000, "steps")
	// WaitFree promises that a call ends within a bound on its own steps, whatever its rivals do.
	WaitFree = waitFree(false)
	// WaitFreeConsensus is WaitFree for threads that make one call each, and must all return the same.
	// One more adversary tries to keep them undecided.
	WaitFreeConsensus = waitFree(true)
	// StarvationFree promises that a call ends within so many rounds, in each of which every thread takes a step.
	StarvationFree = property{kind: failure.Starvation, tactics: []tactic{starve}, shapes: endless}.promise("starvation-free", 5_000, "rounds")
	// GivesUpInTime promises that with all others frozen, a call with a patience ends within the bound,
	// and within about three times its patience.
	GivesUpInTime = property{tactics: []tactic{keepTime}, shapes: manyWaiters}.promise("gives up in time", 100_000, "steps")
	// TimesOut is GivesUpInTime for a call that has the object to itself.
	TimesOut = property{tactics: []tactic{keepTime}, shapes: loners}.promise("times out", 100_000, "steps")
	// PartnersMeet promises that while two calls with an endless patience are running, some call ends
	// within the bound, and neither gives up.
	PartnersMeet = property{tactics: []tactic{watchPartners}, shapes: withBystanders}.promise("partners meet", 100_000, "steps")
)

// General lists the promises that need to know nothing of an object.
func General() []checker.Promise {
	return []checker.Promise{ObstructionFree, LockFree, WaitFree, StarvationFree, GivesUpInTime, TimesOut, PartnersMeet}
}

func waitFree(agrees bool) checker.Promise {
	return property{tactics: []tactic{solo, outrun, outrun}, shapes: endless, agrees: agrees}.promise("wait-free", 5_000, "steps")
}

// FCFS promises that a thread which has taken the bound's steps alone, in one of the methods that wait
// their turn, gets in before any later caller.
func FCFS(acquires ...history.Method) checker.Promise {
	return property{kind: failure.Order, tactics: []tactic{overtake}, shapes: endless, acquiring: acquires}.promise("FCFS", 200, "")
}

// ReadersShare promises that with no writer about, a reader gets in within the bound, though none
// leaves. Scripts must be made of rounds of two calls: one takes the lock, and one releases it.
func ReadersShare(readLock history.Method) checker.Promise {
	return property{tactics: []tactic{holdReaders}, shapes: manyReaders, anyNumber: true, readLock: readLock}.promise("readers share", 20_000, "steps")
}

// NoWriterStarves promises that a waiting writer gets in, though readers come for ever. Scripts are
// as for [ReadersShare].
func NoWriterStarves(readLock history.Method) checker.Promise {
	p := property{kind: failure.Starvation, tactics: []tactic{starveWriter}, shapes: endless, readLock: readLock}
	return p.promise("no writer starves", 5_000, "rounds")
}

// Parallel promises that one update ends within the bound while another is frozen as it makes its
// change. A pair has two threads with one successful update each. Thread 0 is the one that is frozen,
// and After observes its change.
func Parallel(pairs []checker.Scenario) checker.Promise {
	return property{find: (*trial).judgeParallel, pairs: pairs}.promise("parallel", 20_000, "steps")
}
