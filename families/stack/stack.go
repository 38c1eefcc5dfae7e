// Package stack is the family of unbounded last-in, first-out stacks.
package stack

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/grader/harness"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Stack is graded with items of type int.
type Stack interface {
	Push(item int)
	Pop() (item int, ok bool)
}

// Main grades the solution that newStack makes.
func Main[S Stack](newStack func() S) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newStack)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[S Stack](newStack func() S) func(int) checker.Object {
	return func(int) checker.Object {
		stack := checker.Built(newStack())
		return func(op history.Op) history.Result {
			if op.Method == spec.Push {
				stack.Push(op.Args[0])
				return history.Result{}
			}
			return gen.Maybe(stack.Pop())
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	scripts := gen.Container{Put: spec.Push, Take: spec.Pop}
	return &checker.Subject{
		Spec: spec.Stack, New: newObject,
		Condition: history.Linearizable(spec.Stack), Breach: report.KindConsistency,
		Sequential: scripts.Sequential, Generate: scripts.Generate,
		Churns: true, Collides: true, Randomised: true,
	}
}

func workloads(exercise.Bounds) []workload.Workload {
	return []workload.Workload{workload.Pairs{Name: "pairs", Put: spec.Push, Take: spec.Pop, Held: 64}.Workload()}
}
