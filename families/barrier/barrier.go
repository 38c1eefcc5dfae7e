// Package barrier is the family of reusable barriers. A barrier has no linearization point, so it
// is judged by rounds: a thread's k-th call may return only once all threads have begun theirs.
package barrier

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Barrier holds up each of the threads with the ids 0 to n-1 until all of them have arrived.
type Barrier interface {
	Await(id int)
}

const await history.Method = 0

// spec says nothing about waiting, which no order of whole calls could express. See [rounds].
var spec = &history.Spec{
	Name:    "barrier",
	Methods: []history.Signature{await: {Name: "Await", TakesID: true}},
	Apply: func(s history.State, _ history.Op) (history.State, history.Result, bool) {
		return s, history.Result{}, true
	},
}

// Main grades the solution that newBarrier makes.
func Main[B Barrier](newBarrier func(n int) B) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newBarrier)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[B Barrier](newBarrier func(n int) B) func(int) checker.Object {
	return func(n int) checker.Object {
		barrier := checker.Built(newBarrier(n))
		return func(op history.Op) history.Result {
			barrier.Await(op.Thread)
			return history.Result{}
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	condition := &rounds{}
	return &checker.Subject{
		Spec: spec, New: newObject, Sized: true, Assembles: true,
		Condition: condition, Breach: report.KindConsistency, MayWait: condition.mayWait, Overdue: condition.overdue,
		Sequential: sequential, Generate: generate, Valid: valid,
	}
}
