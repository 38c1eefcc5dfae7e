// Package history records the calls made on an object and judges them against a sequential
// specification. Time is logical: only the order of two stamps means anything.
package history

import (
	"math"
	"time"
)

// Method is an index into [Spec.Methods].
type Method int

// Op is an invocation: who calls what, with which arguments.
type Op struct {
	Thread int // the id that the caller goes by
	Method Method
	Args   Args
	List   List // the argument that takes more than one number, if there is one
}

// Args are the numbers that stand for a call's arguments. Those that a method does not use stay zero.
type Args [3]int

// Result is what a call returned. Fields that the method does not use stay zero, and so does
// Value when a (value, ok) pair is not ok.
//
// It is four words long, which is the most that the compiler keeps in registers. A fifth makes
// every search about a tenth slower.
type Result struct {
	Value  int
	OK     bool
	Values List
}

// Equal reports whether two results are the same.
func (r Result) Equal(other Result) bool { return r == other }

// Never is the End of a call that has not returned.
const Never = math.MaxInt

// Call is an invocation with its response. All starts and ends in a history differ, Never aside.
type Call struct {
	Op
	Result     Result
	Start, End int
	// Hint guesses when the call took effect, such as the time of its last write. It speeds up
	// judging and never changes a verdict. Zero means no guess.
	Hint int
	// Waited is how long the call lasted by its own clock, if its method has a patience.
	Waited time.Duration
}

// Pending reports whether the call has not returned.
func (c Call) Pending() bool { return c.End == Never }

// Precedes reports whether c returned before other began.
func (c Call) Precedes(other Call) bool { return c.End < other.Start }

// History is all the calls on one object.
type History struct {
	Size  int    // the constructor's argument: threads, capacity or width
	Calls []Call // in any order
}

// Verdict is the answer to whether a history meets a condition.
type Verdict int

// The verdicts. Undecided means that the search ran out of its budget of steps.
const (
	Holds Verdict = iota
	Violated
	Undecided
)

// Explanation says why a history violates a condition.
type Explanation struct {
	Title   string // such as "not linearizable"
	Message string // a sentence or two
	Blamed  []int  // indices of the calls at fault, the one that cannot be placed first
	Final   bool   // nothing that happens after those calls have returned is part of the proof
	// Notes, if set, are successive notes of the first blamed call. It went wrong just before the last.
	Notes []string
	// Longest, if set, is how far the calls can be put in order.
	Longest *Attempt
}

// Condition is a rule that histories must meet. A pending call may or may not have taken effect.
// A Condition may keep buffers between calls, so it serves one goroutine.
type Condition interface {
	Judge(History) Verdict
	Explain(History) Explanation // only for a history that Judge found Violated
}

// Ordering is a condition that holds if the calls can be put into some legal order.
type Ordering interface {
	Condition
	// Order gives such an order, as indices of calls, for a history that Judge found to hold.
	// Pending calls that it does not need may be left out.
	Order(History) []int
}
