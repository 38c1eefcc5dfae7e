// Package barrier is the family of reusable barriers. A barrier has no linearization point, so it
// is judged by rounds: a thread's k-th call may return only once all threads have begun theirs.
package barrier

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/rule"
	"lockstep/hardware/workload"
)

// Barrier holds up each of the threads with the ids 0 to n-1 until all of them have arrived.
type Barrier interface {
	Await(id int)
}

const await history.Method = 0

// Object describes a barrier. It has no model, since no order of whole calls could say who waits.
var Object = checker.Object[Barrier]{
	Name: "barrier", Size: checker.AtLeast(1), Ops: []checker.Op[Barrier]{await: checker.Do1("Await", Barrier.Await, checker.Caller)},
	Condition: rule.Keeping((*rounds).escape), Overdue: overdue,
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: valid},
}

// Bind grades the solution that newBarrier makes.
func Bind[B Barrier](newBarrier func(n int) B) families.Family {
	return families.Family{
		Target: Object.Bind(func(n int) Barrier { return newBarrier(n) }), Baseline: Object.Bind(newBaseline),
		BaselineName: "a lock and a channel",
		Workloads:    []workload.Workload{{Name: "rounds", Begin: begin}},
	}
}
