// Package future is the family of values that are set once, and that callers wait for.
package future

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Future is graded with a value of type int.
type Future interface {
	Set(v int) (first bool)
	Get() int
}

// Main grades the solution that newFuture makes.
func Main[F Future](newFuture func() F) {
	harness.Main(harness.Family{Subject: func(exercise.Bounds) *checker.Subject { return subject(bind(newFuture)) }})
}

const (
	set history.Method = iota
	get
)

// The state is the value, or empty.
var specification = &history.Spec{
	Name:    "future",
	Methods: []history.Signature{set: {Name: "Set", Args: 1, Returns: history.Bool}, get: {Name: "Get", Returns: history.Int}},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		switch {
		case op.Method == set && len(s) == 0:
			return append(s, op.Args[0]), history.Result{OK: true}, true
		case op.Method == get && len(s) > 0:
			return s, history.Result{Value: s[0]}, true
		default:
			return s, history.Result{}, op.Method == set
		}
	},
	ReadOnly: func(op history.Op, got history.Result) bool { return op.Method == get || !got.OK },
	Describe: func(s history.State) string {
		if len(s) == 0 {
			return "was not set"
		}
		return fmt.Sprint("held ", s[0])
	},
}

func bind[F Future](newFuture func() F) func(int) checker.Object {
	return func(int) checker.Object {
		future := checker.Built(newFuture())
		return func(op history.Op) history.Result {
			if op.Method == set {
				return history.Result{OK: future.Set(op.Args[0])}
			}
			return history.Result{Value: future.Get()}
		}
	}
}

func subject(newObject func(int) checker.Object) *checker.Subject {
	return &checker.Subject{
		Spec: specification, New: newObject,
		Condition: history.Linearizable(specification), Breach: report.KindConsistency,
		MayWait: mayWait, Overdue: overdue,
		Sequential: sequential, Generate: generate,
	}
}

// mayWait holds only if no Set has begun: one that has must end, and so must every Get.
func mayWait(h history.History) history.Verdict {
	if slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Method == set }) {
		return history.Violated
	}
	return history.Holds
}

func overdue(h history.History) string {
	winner := slices.IndexFunc(h.Calls, func(c history.Call) bool { return c.Result.OK })
	if winner < 0 {
		return ""
	}
	return fmt.Sprintf("%s has returned true, so no call has a reason to wait. Set must find every waiter that has not seen the value.",
		specification.FormatOp(h.Calls[winner].Op))
}
