// Package arraydeque is the family of bounded deques that any thread may use at either end.
package arraydeque

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Deque is graded with items of type int. Its capacity is even, and 2 or more.
type Deque interface {
	PushLeft(item int) bool
	PushRight(item int) bool
	PopLeft() (item int, ok bool)
	PopRight() (item int, ok bool)
}

// Main grades the solution that newDeque makes.
func Main[D Deque](newDeque func(capacity int) D) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newDeque)) },
		Workloads: workloads, Baseline: gen.Locked(specification),
	})
}

func bind[D Deque](newDeque func(capacity int) D) func(int) checker.Object {
	return func(capacity int) checker.Object {
		deque := checker.Built(newDeque(capacity))
		return func(op history.Op) history.Result {
			switch op.Method {
			case pushLeft:
				return history.Result{OK: deque.PushLeft(op.Args[0])}
			case pushRight:
				return history.Result{OK: deque.PushRight(op.Args[0])}
			case popLeft:
				return gen.Maybe(deque.PopLeft())
			default:
				return gen.Maybe(deque.PopRight())
			}
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: specification, New: newObject, Sized: true,
		Condition: history.Linearizable(specification), Breach: report.KindConsistency, MayWait: gen.NeverWaits,
		Sequential: sequential, Generate: generate, Churns: true, Seesaws: true, Pairs: pairs,
		Valid: func(s checker.Scenario) bool { return s.Size >= 2 && s.Size%2 == 0 },
	}
}

// workloads uses one end as a stack, since a queue would drift into the end of the array.
func workloads(exercise.Bounds) []workload.Workload {
	const held = 4
	w := workload.Pairs{Name: "one-end", Put: pushRight, Take: popRight, Held: held}.Workload()
	w.Size = func(threads int) int { return 2 * (held + threads) }
	return []workload.Workload{w}
}
