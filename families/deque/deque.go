// Package deque is the family of work deques: one owner pushes and pops at the bottom, and any
// number of thieves steal from the top.
package deque

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Deque is graded with items of type int.
type Deque interface {
	PushBottom(item int)
	PopBottom() (item int, ok bool)
	Steal() (item int, ok bool)
}

// Main grades the solution that newDeque makes.
func Main[D Deque](newDeque func(capacity int) D) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newDeque), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[D Deque](newDeque func(capacity int) D) func(int) checker.Object {
	return func(capacity int) checker.Object {
		deque := checker.Built(newDeque(capacity))
		return func(op history.Op) history.Result {
			switch op.Method {
			case push:
				deque.PushBottom(op.Args[0])
				return history.Result{}
			case pop:
				return gen.Maybe(deque.PopBottom())
			default:
				return gen.Maybe(deque.Steal())
			}
		}
	}
}

// withheld is the result of a push that was never made.
var withheld = history.Result{OK: true}

// rationed makes at most capacity pushes after each failed pop. Whether a pop fails depends on the
// schedule, so no script could both keep that contract and go right up to its limit.
func rationed(newObject func(int) checker.Object) func(int) checker.Object {
	return func(capacity int) checker.Object {
		object, left := newObject(capacity), capacity // only the owner touches left
		return func(op history.Op) history.Result {
			if op.Method == push {
				if left == 0 {
					return withheld
				}
				left--
			}
			result := object(op)
			if op.Method == pop && !result.OK {
				left = capacity
			}
			return result
		}
	}
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	if bounds.FixedArray {
		newObject = rationed(newObject)
	}
	scripts := scripts{fixed: bounds.FixedArray}
	return &checker.Subject{
		Spec: workDeque, New: newObject, Sized: true,
		Condition: newCondition(bounds.StealMayFail), Breach: report.KindConsistency,
		Sequential: scripts.sequential, Generate: scripts.generate, Valid: valid,
	}
}
