// Package mutex is the family of locks.
package mutex

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Mutex lets in one at a time of the threads with the ids 0 to n-1.
type Mutex interface {
	Lock(id int)
	Unlock(id int)
}

// Main grades the solution that newMutex makes.
func Main[M Mutex](newMutex func(n int) M) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newMutex), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[M Mutex](newMutex func(n int) M) func(int) checker.Object {
	return func(n int) checker.Object {
		mutex := checker.Built(newMutex(n))
		return func(op history.Op) history.Result {
			if op.Method == spec.Lock {
				mutex.Lock(op.Thread)
			} else {
				mutex.Unlock(op.Thread)
			}
			return history.Result{}
		}
	}
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	if bounds.Reentrant {
		return reentrantSubject(newObject)
	}
	scripts := gen.Rounds{Round: []history.Method{spec.Lock, spec.Unlock}, Threads: bounds.Threads}
	return &checker.Subject{
		Spec: spec.Mutex, New: newObject, Sized: true,
		Condition: &Exclusion{Spec: spec.Mutex}, Breach: report.KindExclusion,
		Sequential: scripts.Sequential, Generate: scripts.Generate, Valid: scripts.Valid,
		Acquires: []history.Method{spec.Lock},
	}
}
