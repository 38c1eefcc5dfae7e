// Package universal is the family of constructions that make any sequential object concurrent.
package universal

import (
	"lockstep/assignments/kit"
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Object serves threads with the ids 0 to n-1. It is graded with operations and results of type
// int, into which it cannot look, since its own code is generic.
type Object interface {
	Apply(id, op int) int
}

// Main grades the solution that newObject makes.
func Main[O Object](newObject func(n int, initial kit.Sequential[int, int]) O) {
	bound := func(n int) checker.Object {
		object := checker.Built(newObject(n, newSequential(nil)))
		return func(op history.Op) history.Result { return resultOf(op.Method, object.Apply(op.Thread, pack(op))) }
	}
	harness.Main(harness.Family{Subject: func(exercise.Bounds) *checker.Subject {
		return &checker.Subject{
			Spec: anyKind, New: bound, Sized: true,
			Condition: newCondition(), Breach: report.KindConsistency, RaceAdvice: raceAdvice,
			Sequential: sequentialScenarios, Generate: generate, Valid: valid,
		}
	}})
}
