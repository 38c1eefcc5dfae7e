// Package blocking is the family of bounded queues whose calls wait: Put for room, and Take for an
// item. Items leave first in, first out, unless the exercise's bounds allow any order.
package blocking

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Queue is graded with items of type int.
type Queue interface {
	Put(item int)
	Take() int
}

// Main grades the solution that newQueue makes.
func Main[Q Queue](newQueue func(capacity int) Q) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newQueue), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[Q Queue](newQueue func(capacity int) Q) func(int) checker.Object {
	return func(capacity int) checker.Object {
		queue := checker.Built(newQueue(capacity))
		return func(op history.Op) history.Result {
			if op.Method == put {
				queue.Put(op.Args[0])
				return history.Result{}
			}
			return history.Result{Value: queue.Take()}
		}
	}
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	spec, scripts := queueSpec, gen.Bounded{Put: put, Take: take}
	pairs := scripts.OrderedPairs
	if bounds.AnyOrder {
		spec, pairs = poolSpec, scripts.Pairs
	}
	return &checker.Subject{
		Spec: spec, New: newObject, Sized: true,
		Condition: history.Linearizable(spec), Breach: report.KindConsistency,
		MayWait: mayWait, Overdue: func(h history.History) string { return overdue(spec, h) },
		Sequential: scripts.Sequential, Generate: scripts.Generate, Valid: scripts.Valid, Pairs: pairs,
	}
}
