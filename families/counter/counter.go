// Package counter is the family of shared counters.
package counter

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Counter hands out 0, 1, 2, … to threads with the ids 0 to n-1.
type Counter interface {
	Next(id int) int
}

// Main grades the solution that newCounter makes.
func Main[C Counter](newCounter func(n int) C) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newCounter), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[C Counter](newCounter func(n int) C) func(int) checker.Object {
	return func(n int) checker.Object {
		counter := checker.Built(newCounter(n))
		return func(op history.Op) history.Result { return history.Result{Value: counter.Next(op.Thread)} }
	}
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	scripts := gen.Rounds{Round: []history.Method{spec.Next}, Threads: bounds.Threads}
	var condition history.Condition = history.Linearizable(spec.Counter)
	if bounds.Quiescent {
		condition = newQuiescent()
	}
	return &checker.Subject{
		Spec: spec.Counter, New: newObject, Sized: true,
		Condition: condition, Breach: report.KindConsistency,
		Sequential: scripts.Sequential, Generate: scripts.Generate, Valid: scripts.Valid,
	}
}
