// Package network is the family of counting networks. A network is held to the step property
// whenever it is quiescent, and to nothing in between: it need not be linearizable.
package network

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/rule"
	"lockstep/hardware/workload"
)

// Network leads a token from an input wire to an output wire. Its width is a power of two, 2 or more.
type Network interface {
	Traverse(wire int) int
}

// antitokens is the further method of a network whose exercise has that option.
type antitokens interface {
	Antitraverse(wire int) int
}

const (
	traverse history.Method = iota
	antitraverse
)

type options struct {
	Antitokens bool `json:"antitokens"`
}

// Bind grades the solution that newNetwork makes.
func Bind[N Network](newNetwork func(width int) N) families.Family {
	return families.With(func(o options) families.Family {
		wire, scripts := checker.Between(0, widestChecked-1), scripts{antitokens: o.Antitokens}
		object := checker.Object[Network]{
			Name: "network", Size: checker.Between(2, widestChecked).Counting("wires"), Ops: []checker.Op[Network]{traverse: checker.Ask1("Traverse", Network.Traverse, wire)},
			Condition: rule.Keeping((*stepProperty).breach),
			Scenarios: checker.Scenarios{Generate: scripts.generate, Sequential: scripts.sequential, Valid: valid},
		}
		// The two kinds of token load it apart. Mixed evenly, they cancel out and all leave by the same
		// few wires, so that even a right network has a hot balancer.
		workloads := []workload.Workload{load("tokens", traverse)}
		if o.Antitokens { // the starter has the method, and so has any solution that builds
			anti := func(n Network, wire int) int { return n.(antitokens).Antitraverse(wire) }
			object.Ops, workloads = append(object.Ops, checker.Ask1("Antitraverse", anti, wire)), append(workloads, load("antitokens", antitraverse))
		}
		return families.Family{
			Target: object.Bind(func(n int) Network { return newNetwork(n) }), Baseline: object.Bind(newBaseline),
			BaselineName: "atomic.Int64", Workloads: workloads,
		}
	})
}
