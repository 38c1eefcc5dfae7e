// Package register is the family of read-write registers.
package register

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Register holds one number, at first 0, for threads with the ids 0 to n-1. Unless the exercise
// has many writers, thread 0 only writes and the others only read.
type Register interface {
	Read(id int) int
	Write(id, v int)
}

// Main grades the solution that newRegister makes.
func Main[R Register](newRegister func(n int) R) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newRegister), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[R Register](newRegister func(n int) R) func(int) checker.Object {
	return func(n int) checker.Object {
		register := checker.Built(newRegister(n))
		return func(op history.Op) history.Result {
			if op.Method == spec.Read {
				return history.Result{Value: register.Read(op.Thread)}
			}
			register.Write(op.Thread, op.Args[0])
			return history.Result{}
		}
	}
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	scripts := scenarios{bounds}
	return &checker.Subject{
		Spec: spec.Register, New: newObject, Sized: true,
		Condition: condition(bounds), Breach: report.KindConsistency,
		Sequential: scripts.sequential, Generate: scripts.generate, Valid: scripts.valid,
	}
}
