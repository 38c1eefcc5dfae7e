// Package ring is the family of bounded first-in, first-out queues for one producer and one
// consumer. Their calls never wait.
package ring

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Ring is graded with items of type int.
type Ring interface {
	Offer(item int) bool
	Poll() (item int, ok bool)
}

// Main grades the solution that newRing makes.
func Main[R Ring](newRing func(capacity int) R) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newRing)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[R Ring](newRing func(capacity int) R) func(int) checker.Object {
	return func(capacity int) checker.Object {
		ring := checker.Built(newRing(capacity))
		return func(op history.Op) history.Result {
			if op.Method == offer {
				return history.Result{OK: ring.Offer(op.Args[0])}
			}
			return gen.Maybe(ring.Poll())
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: ringSpec, New: newObject, Sized: true,
		Condition: history.Linearizable(ringSpec), Breach: report.KindConsistency,
		Sequential: sequential, Generate: generate, Valid: valid, Pairs: pairs,
	}
}
