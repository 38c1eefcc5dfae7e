// Package network is the family of counting networks. A network is held to the step property
// whenever it is quiescent, and to nothing in between: it need not be linearizable.
package network

import (
	"fmt"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Network leads a token from an input wire to an output wire. Its width is a power of two, 2 or more.
type Network interface {
	Traverse(wire int) int
}

// antitokens is the further method of a network whose exercise has [exercise.Bounds.Antitokens].
type antitokens interface {
	Antitraverse(wire int) int
}

const (
	traverse history.Method = iota
	antitraverse
)

// spec is a network that one thread uses. Its state is the width, and the next token's output wire.
var spec = &history.Spec{
	Name: "network",
	Methods: []history.Signature{
		traverse:     {Name: "Traverse", Args: 1, Returns: history.Int},
		antitraverse: {Name: "Antitraverse", Args: 1, Returns: history.Int},
	},
	Init: func(width int) history.State { return history.State{width, 0} },
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		width, wire := s[0], s[1]
		if op.Method == traverse {
			s[1] = (wire + 1) % width
		} else {
			wire = (wire + width - 1) % width
			s[1] = wire
		}
		return s, history.Result{Value: wire}, true
	},
	Describe: func(s history.State) string { return fmt.Sprint("was at wire ", s[1]) },
}

// Main grades the solution that newNetwork makes.
func Main[N Network](newNetwork func(width int) N) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newNetwork), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[N Network](newNetwork func(width int) N) func(int) checker.Object {
	return func(width int) checker.Object {
		network := checker.Built(newNetwork(width))
		anti, _ := Network(network).(antitokens) // the build check has seen to it that it is there if needed
		return func(op history.Op) history.Result {
			if op.Method == antitraverse {
				return history.Result{Value: anti.Antitraverse(op.Args[0])}
			}
			return history.Result{Value: network.Traverse(op.Args[0])}
		}
	}
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	scripts := scripts{antitokens: bounds.Antitokens}
	return &checker.Subject{
		Spec: spec, New: newObject, Sized: true,
		Condition: &stepProperty{}, Breach: report.KindConsistency,
		Sequential: scripts.sequential, Generate: scripts.generate, Valid: scripts.valid,
	}
}
