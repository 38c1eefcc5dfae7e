// Package checker runs concurrent code one step at a time, in an order that a strategy picks.
// Every failure comes with a schedule that replays it. A pass covers only the schedules tried.
package checker

import (
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"math/rand/v2"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/internal/report"
)

// Object makes one call on a solution's object.
type Object func(history.Op) history.Result

// Subject is a solution together with all that its family knows about judging it.
type Subject struct {
	Spec *history.Spec
	// New calls the solution's constructor.
	New func(size int) Object
	// Sized says that the constructor takes the size as its argument.
	Sized bool
	// Assembles says that the object needs all of its threads, so that shrinking should take a
	// thread away from its size as well.
	Assembles bool
	// Condition is what concurrent histories must meet, and Breach the kind of finding if not.
	Condition history.Condition
	Breach    report.Kind
	// Classify, if set, gives the kind of finding for a condition that can be broken in several ways.
	Classify func(history.History) report.Kind
	// MayWait reports whether the pending calls of a history are right to wait for ever. Nil
	// leaves it to the specification.
	MayWait func(history.History) history.Verdict
	// Overdue, if set, says in a sentence why a call that is stuck had to return.
	Overdue func(history.History) string
	// RaceAdvice replaces the usual advice for a race on memory that the family hands to a solution, by its name.
	RaceAdvice map[string]string
	// EndsGoroutines says that the solution's goroutines must end once all calls have returned.
	EndsGoroutines bool
	// Agrees says that each thread makes one call, and that all must return the same. An adversary of
	// the promise "wait-free" then tries to keep them undecided.
	Agrees bool
	// Amounts says that each method is a kind of work, the first being the simplest, and that its
	// argument is an amount, which shrinking should lower.
	Amounts bool
	// Simpler, if set, yields scenarios with the same calls as a given one and simpler arguments,
	// for shrinking. It is for families whose calls pack many numbers into their arguments.
	Simpler func(Scenario) iter.Seq[Scenario]
	// Sequential gives scenarios without threads, from tiny to thousands of calls.
	Sequential func(*rand.Rand) []Scenario
	// Generate makes a scenario of about the given shape.
	Generate func(*rand.Rand, Shape) Scenario
	// Churns says that Generate heeds [Shape.Churning]. Part of the search then goes to the ABA problem.
	Churns bool
	// Randomised says that solutions draw heights, slots or delays. See [sched.Options].
	Randomised bool
	// Collides says that calls may wait a while for each other, above all after losing a race. Part
	// of the search then goes to such meetings, and to waits that end as a partner arrives.
	Collides bool
	// Laps says that Generate heeds [Shape.Lapping].
	Laps bool
	// Seesaws says that Generate heeds [Shape.Seesaw]. Part of the search then goes to calls that
	// put together what they have read at different times.
	Seesaws bool
	// Stages says that an update takes many writes, and that Generate heeds [Shape.Staged]. Part of the
	// search then goes to updates that are met half done.
	Stages bool
	// Budgets is how many times the usual budget the search gets, where bugs lie deep. 0 means 1.
	Budgets int
	// Valid reports whether a scenario keeps the caller's side of the contract, such as
	// unlocking only what it has locked. Shrinking needs it. Nil accepts every scenario.
	Valid func(Scenario) bool
	// Pairs gives scenarios of two threads with one successful update each, for the promise
	// "parallel". Thread 0 is the one that is frozen, and After observes its change.
	Pairs func() []Scenario
	// Disjoint says that the updates of a pair have no data in common. For the promise "local", the
	// second may then not even read what the first has written or made.
	Disjoint bool
	// Acquires lists the methods in which a caller waits its turn, for the promise "FCFS".
	Acquires []history.Method
	// Shares lists the methods that take a lock for reading, for the promises about readers. The
	// scripts must then be made of rounds of two calls, one that takes the lock and one that releases it.
	Shares []history.Method
}

// Accepts reports whether s is a scenario that the subject may be given.
func (subject *Subject) Accepts(s Scenario) bool {
	if slices.ContainsFunc(s.Threads, func(script []history.Op) bool { return len(script) == 0 }) {
		return false
	}
	return subject.Valid == nil || subject.Valid(s)
}

// BreachIn gives the kind of finding for a history that violates the condition.
func (subject *Subject) BreachIn(h history.History) report.Kind {
	if subject.Classify != nil {
		return subject.Classify(h)
	}
	return subject.Breach
}

// Narrow makes the subject generate scenarios of exactly one shape.
func (subject *Subject) Narrow(shape Shape) {
	generate := subject.Generate
	shape.Even = true
	subject.Generate = func(r *rand.Rand, _ Shape) Scenario {
		for {
			s := generate(r, shape)
			if !slices.ContainsFunc(s.Threads, func(script []history.Op) bool { return len(script) != len(s.Threads[0]) }) {
				return s
			}
		}
	}
}

// Built marks what a solution's constructor has returned, so that traces and the cost model know
// where the object starts. A family's New passes it through here.
func Built[T any](object T) T { return sched.Built(object) }

// Shape is the kind of scenario that an engine asks for. A family bends it to its own limits.
type Shape struct {
	Threads int
	Calls   int // for each thread; a Lock with its Unlock counts as one
	// Even asks for just that many calls on every thread.
	Even bool
	// Contended asks for calls that all fight over the same spot and never run dry, so that
	// thread 0, which makes a single call, can lose to the others again and again.
	Contended bool
	// Churning asks for a short script for thread 0, and a rival whose calls keep a few items
	// coming and going, so that a node that thread 0 has seen can leave and come back.
	Churning bool
	// Lapping asks for one call by thread 0, and a rival that makes very many, so that a ring of
	// buffers or a small counter can come full circle while thread 0 stands still.
	Lapping bool
	// Seesaw asks for a single call for thread 0, and rivals that undo each of their calls with the next.
	Seesaw bool
	// Endless asks for scripts that stay valid however often they repeat.
	Endless bool
	// Staged asks for one update by thread 0, and rivals that work on and next to its item.
	Staged bool
	// Patient asks for calls whose patience no run outlasts, among others.
	Patient bool
	// Finishing asks for scripts that leave no call waiting, since a real goroutine cannot be stopped.
	Finishing bool
}

// NewRand derives a generator for one purpose from the grading seed. The hash keeps the seed
// secret from anyone who sees the scenarios.
func NewRand(seed uint64, purpose string) *rand.Rand {
	sum := sha256.Sum256(binary.LittleEndian.AppendUint64([]byte(purpose), seed))
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(sum[:8]), binary.LittleEndian.Uint64(sum[8:])))
}
