// Package consensus is the family of protocols by which threads agree on one value.
package consensus

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Protocol serves threads with the ids 0 to n-1, each of which calls Decide at most once.
type Protocol interface {
	Decide(id, v int) int
}

const decide history.Method = 0

// The state is the decision, once there is one.
var specification = &history.Spec{
	Name:    "protocol",
	Methods: []history.Signature{decide: {Name: "Decide", TakesID: true, Args: 1, Returns: history.Int}},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		if len(s) == 0 {
			s = append(s, op.Args[0])
		}
		return s, history.Result{Value: s[0]}, true
	},
}

// Main grades the solution that newProtocol makes.
func Main[P Protocol](newProtocol func(n int) P) {
	newObject := func(n int) checker.Object {
		protocol := checker.Built(newProtocol(n))
		return func(op history.Op) history.Result {
			return history.Result{Value: protocol.Decide(op.Thread, op.Args[0])}
		}
	}
	harness.Main(harness.Family{Subject: func(bounds exercise.Bounds) *checker.Subject {
		scripts := scenarios{threads: bounds.Threads}
		return &checker.Subject{
			Spec: specification, New: newObject, Sized: true, Agrees: true,
			Condition: condition{}, Breach: report.KindConsistency,
			Sequential: scripts.sequential, Generate: scripts.generate, Valid: scripts.valid,
		}
	}})
}
