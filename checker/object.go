// Package checker runs a concurrent object one step at a time, under many schedules, and judges
// every run against a plain sequential model. Each failure comes shrunk, explained, and with a
// token that replays it. A pass covers only the schedules tried.
//
// Describe a kind of object with an [Object], and call its Check method on an implementation. That
// code must report its steps to the scheduler: either it has been rewritten, as the grader does, or
// it imports the stand-ins under checker/sim in place of sync and sync/atomic.
//
// The scheduler is global, so a process checks one object at a time.
package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// Object describes a kind of concurrent object, whose methods are those of T. Most need only the
// first four fields.
type Object[T any] struct {
	Name string // a noun for messages, such as "queue"
	// Size is the constructor's argument, if it has one. Where a method takes the [Caller], it is the
	// number of threads.
	Size Arg[int]
	Ops  []Op[T]
	// Model makes the object as it behaves with one thread: a pointer to numbers, strings, slices, maps
	// and structs. It may embed [Waits] and [Chooses], and have a method Describe() string whose words
	// can follow "the queue". An object with a Condition may do without.
	Model func(size int) T

	// Condition makes the rule that histories must meet. Nil means linearizability.
	Condition func(*history.Spec) history.Condition
	// Solve is a quicker way to decide linearizability; see [history.Spec].
	Solve func([]history.Call) ([]int, history.Verdict)
	// Overdue judges a run in which the pending calls are stuck. It reports whether one of them had to
	// return, and may say why. Nil leaves that to the model.
	Overdue func(*history.Spec, history.History) (why string, overdue bool)
	// Advice may give the last sentence of a race's or a deadlock's message, in place of the usual one.
	Advice func(*failure.Failure) string

	Limits    Limits
	Scenarios Scenarios // the zero value draws them at random
	Searches  []Search  // beside the general ones
	Effort    int       // how many times the usual budget the search gets, where bugs lie deep
	// Randomised says that implementations draw heights, slots or delays. See [sched.Options].
	Randomised bool
	// EndsGoroutines says that an implementation's goroutines must end once all calls have returned.
	EndsGoroutines bool
	// Revision goes up when Ops or the numbers of their arguments change. Replay tokens of another
	// revision are refused, since they could be read as other calls.
	Revision int
}

// Scenarios says which calls to try, for an object whose bugs random calls would seldom reach. A call
// names its method by its place in [Object.Ops], and its arguments by their numbers; see [Arg].
type Scenarios struct {
	Generate Generator
	// Sequential gives scenarios without threads, from tiny to thousands of calls.
	Sequential func(*rand.Rand) []Scenario
	// Valid reports whether a scenario keeps the caller's side of the contract, beyond what the
	// arguments say. It must refuse every breach, since shrinking and proofs make scenarios of their own.
	Valid func(Scenario) bool
}

// Generator makes a scenario of about the given shape.
type Generator func(*rand.Rand, Shape) Scenario

// Instance makes calls on one object.
type Instance func(history.Op) history.Result

// On makes calls on an object that exists already.
func (o Object[T]) On(object T) Instance { return on(o.methods(), subjectOf(object)) }

func on(methods []*method, object subject) Instance {
	if methods[len(methods)-1] != cancelMethod {
		return func(op history.Op) history.Result { return methods[op.Method].call(object, lent(&op), nil) }
	}
	c := newContexts()
	return func(op history.Op) history.Result {
		sched.MakeRoom(mostCallbacks)
		return methods[op.Method].call(object, lent(&op), c)
	}
}

// methods lists the ops and, if any takes a context, the one that cancels it.
func (o Object[T]) methods() (methods []*method) {
	for _, op := range o.Ops {
		methods = append(methods, op.method)
	}
	if slices.ContainsFunc(methods, func(m *method) bool { return m.contexts }) {
		return append(methods, cancelMethod)
	}
	return methods
}

// Bind joins the description to an implementation. It panics if the description is faulty, with a
// message that says where.
func (o Object[T]) Bind(newObject func(size int) T) *Target {
	t := &Target{
		Spec:      &history.Spec{Name: o.Name, Solve: o.Solve},
		Scenarios: o.Scenarios, Searches: slices.Concat(generalSearches(), o.Searches), Randomised: o.Randomised,
		Limits: o.Limits.filledIn(), sizeCounts: o.Size.counts,
		size: o.Size.domain, effort: max(o.Effort, 1), endsGoroutines: o.EndsGoroutines, overdue: o.Overdue, advice: o.Advice,
		revision: o.Revision,
	}
	if err := o.firstMistake(); err != nil {
		panic(err)
	}
	t.implement(o.methods(), func(size int) subject { return subjectOf(sched.Built(newObject(size))) })
	t.Spec.ReadOnly = func(op history.Op, got history.Result) bool {
		readOnly := t.methods[op.Method].readOnly
		return readOnly != nil && readOnly(op, got)
	}
	if err := o.specify(t); err != nil {
		panic(o.faulty(err))
	}
	t.fillIn(o.Condition)
	return t
}
