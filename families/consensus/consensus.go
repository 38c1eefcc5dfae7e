// Package consensus is the family of protocols by which threads agree on one value.
package consensus

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
)

// Protocol serves threads with the ids 0 to n-1, each of which calls Decide at most once.
type Protocol interface {
	Decide(id, v int) int
}

const decide history.Method = 0

type options struct {
	Threads int `json:"threads"` // the only number that the protocol supports
}

// Bind grades the solution that newProtocol makes.
func Bind[P Protocol](newProtocol func(n int) P) families.Family {
	return families.With(func(o options) families.Family {
		scripts := scenarios{threads: o.Threads}
		object := checker.Object[Protocol]{
			Name: "protocol", Size: gen.Threads(o.Threads),
			Ops:       []checker.Op[Protocol]{decide: checker.Ask2("Decide", Protocol.Decide, checker.Caller, checker.Item)},
			Condition: func(spec *history.Spec) history.Condition { return condition{spec} },
			Scenarios: checker.Scenarios{Generate: scripts.generate, Sequential: scripts.sequential, Valid: valid},
		}
		return families.Family{
			Target:   object.Bind(func(n int) Protocol { return newProtocol(n) }),
			Promises: []checker.Promise{progress.WaitFreeConsensus},
		}
	})
}
