// Package snapshot is the family of atomic snapshots.
package snapshot

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Snapshot has one slot, at first 0, for each of the threads with the ids 0 to n-1.
type Snapshot interface {
	Update(id, v int)
	Scan(id int) []int
}

// Main grades the solution that newSnapshot makes.
func Main[S Snapshot](newSnapshot func(n int) S) {
	harness.Main(harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(bind(newSnapshot)) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

const (
	update history.Method = iota
	scan
)

var specification = &history.Spec{
	Name: "snapshot",
	Methods: []history.Signature{
		update: {Name: "Update", TakesID: true, Args: 1},
		scan:   {Name: "Scan", TakesID: true, Returns: history.Ints},
	},
	Init: func(n int) history.State { return make(history.State, n) },
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		if op.Method == scan {
			return s, history.Result{Values: history.ListOf(slices.Clone(s))}, true
		}
		s[op.Thread] = op.Args[0]
		return s, history.Result{}, true
	},
	ReadOnly: func(op history.Op, _ history.Result) bool { return op.Method == scan },
	Describe: func(s history.State) string { return fmt.Sprint("held ", s) },
}

func bind[S Snapshot](newSnapshot func(n int) S) func(int) checker.Object {
	return func(n int) checker.Object {
		snapshot := checker.Built(newSnapshot(n))
		return func(op history.Op) history.Result {
			if op.Method == update {
				snapshot.Update(op.Thread, op.Args[0])
				return history.Result{}
			}
			// The caller reads the view at once, which races if another thread may still write it.
			return history.Result{Values: history.ListOf(slices.Clone(sched.Elements(snapshot.Scan(op.Thread), false)))}
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: specification, New: newObject, Sized: true,
		Condition: history.Linearizable(specification), Breach: report.KindConsistency,
		Sequential: sequential, Generate: generate,
		Valid: func(s checker.Scenario) bool { return gen.HasValidIDs(s, 0) },
	}
}
