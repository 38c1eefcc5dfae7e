// Package universal is the family of constructions that make any sequential object concurrent.
package universal

import (
	"slices"
	"strings"
	"unsafe"

	"lockstep/assignments/kit"
	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/spec"
	"lockstep/families"
)

// Object serves threads with the ids 0 to n-1. It is graded with operations and results of type
// int, into which it cannot look, since its own code is generic.
type Object interface {
	Apply(id, op int) int
}

// Description is also for a family that asks other things of the same constructions.
var Description = checker.Object[Object]{
	Name: "object", Size: checker.AtLeast(1), Model: func(int) Object { return new(model) },
	Ops: []checker.Op[Object]{checker.Ask2("Apply", func(o Object, id, op int) answer { return answer{op, o.Apply(id, op)} },
		checker.Caller, checker.Between(1, len(operations)-1).Shown(func(op int) string { return operations[op].text }))},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequentialScenarios, Valid: valid}, Solve: solve, Revision: 1,
	Limits: checker.Limits{Calls: 600}, // each call may replay all those before it
	Advice: func(f *failure.Failure) string {
		if f.Kind != failure.Race || !strings.Contains(f.Message, copyName) {
			return ""
		}
		return "Apply changes a sequential object in place, so call it only on a Clone that no other thread can see yet."
	},
}

// Bind grades the solution that newObject makes.
func Bind[O Object](newObject func(n int, initial kit.Sequential[int, int]) O) families.Family {
	return families.Family{Target: Description.Bind(func(n int) Object { return newObject(n, Initial()) })}
}

// answer is what an operation has returned.
type answer struct{ op, number int }

func (a answer) String() string { return operations[a.op].show(a.number) }

var answers = checker.ResultsOf[answer]()

// solve hands the history of a queue or a stack to its own solver. A search would have to guess the
// order of overlapping puts, and could give up on right code.
func solve(calls []history.Call) ([]int, history.Verdict) {
	const put, take = 0, 1
	k, plain := operations[calls[0].Args[0]].kind, slices.Clone(calls)
	if k != queue && k != stack {
		return nil, history.Undecided
	}
	for i, c := range calls {
		got := empty
		if !c.Pending() {
			got = answers.Decode(c.Result).number
		}
		switch item := slices.Index(methods[k][put], c.Args[0]) + 1; {
		case item == 0 && got == empty:
			plain[i].Op, plain[i].Result = gen.Call(c.Thread, take), history.Result{}
		case item == 0:
			plain[i].Op, plain[i].Result = gen.Call(c.Thread, take), history.Result{Value: got, OK: true}
		case got != 0 && !c.Pending():
			return nil, history.Violated
		default:
			plain[i].Op, plain[i].Result = gen.Call(c.Thread, put, item), history.Result{}
		}
	}
	if k == queue {
		return spec.SolveQueue(plain)
	}
	return spec.SolveStack(plain)
}

// sequential is one copy of the object that a solution is given. Its code is not rewritten, so it
// reports its own accesses to the race detector.
type sequential struct{ state model }

// copyName is what traces call one.
const copyName = "sequential object"

func newSequential(state model) *sequential {
	state.items = slices.Clone(state.items)
	s := &sequential{state}
	s.touch(true)
	return s
}

func (s *sequential) touch(write bool) { sched.Opaque(unsafe.Pointer(s), copyName, write) }

func (s *sequential) Apply(op int) int {
	s.touch(true)
	if op < 1 || op >= len(operations) {
		panic("the sequential object was given an operation that no caller passed to Apply, such as the zero Op of a sentinel")
	}
	return s.state.Apply(0, op)
}

func (s *sequential) Clone() kit.Sequential[int, int] {
	s.touch(false)
	return newSequential(s.state)
}

// Initial makes the sequential object that a construction starts from.
func Initial() kit.Sequential[int, int] { return newSequential(model{}) }

// AsCounter turns every call into a counter's Next, whose result is in Value.
func AsCounter(object checker.Instance) checker.Instance {
	next := methods[counter][0][0]
	return func(op history.Op) history.Result {
		op.Args[0] = next
		return history.Result{Value: answers.Decode(object(op)).number}
	}
}
