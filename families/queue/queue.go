// Package queue is the family of unbounded first-in, first-out queues.
package queue

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Queue is graded with items of type int.
type Queue interface {
	Enqueue(item int)
	Dequeue() (item int, ok bool)
}

// Main grades the solution that newQueue makes.
func Main[Q Queue](newQueue func() Q) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newQueue)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[Q Queue](newQueue func() Q) func(int) checker.Object {
	return func(int) checker.Object {
		queue := checker.Built(newQueue())
		return func(op history.Op) history.Result {
			if op.Method == spec.Enqueue {
				queue.Enqueue(op.Args[0])
				return history.Result{}
			}
			return gen.Maybe(queue.Dequeue())
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	scripts := gen.Container{Put: spec.Enqueue, Take: spec.Dequeue}
	return &checker.Subject{
		Spec: spec.Queue, New: newObject,
		Condition: history.Linearizable(spec.Queue), Breach: report.KindConsistency,
		Sequential: scripts.Sequential, Generate: scripts.Generate, Churns: true, Pairs: scripts.Pairs,
	}
}
