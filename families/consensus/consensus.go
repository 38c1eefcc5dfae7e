// Package consensus is the family of protocols by which threads agree on one value.
package consensus

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/rule"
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
			Condition: rule.Of(breach),
			Scenarios: checker.Scenarios{Generate: scripts.generate, Sequential: scripts.sequential, Valid: valid},
		}
		return families.Family{
			Target:   object.Bind(func(n int) Protocol { return newProtocol(n) }),
			Promises: []checker.Promise{progress.WaitFreeConsensus},
		}
	})
}

// breach looks for one of validity or agreement: every call returns a value that had been proposed by
// then, and all return the same.
func breach(spec *history.Spec, h history.History) *history.Explanation {
	returned := func(i int) string {
		return fmt.Sprintf("%s returned %d", spec.FormatOp(h.Calls[i].Op), h.Calls[i].Result.Value)
	}
	first := 0 // to return
	for i, c := range h.Calls {
		proposed := func(proposer history.Call) bool { return proposer.Args[0] == c.Result.Value && !c.Precedes(proposer) }
		if !c.Pending() && !slices.ContainsFunc(h.Calls, proposed) {
			message := returned(i) + ", which no thread had proposed by then. The decision must be the v of a call that has begun."
			return rule.Breach("not valid", message, i)
		}
		if c.End < h.Calls[first].End {
			first = i
		}
	}
	for i, c := range h.Calls {
		if !c.Pending() && c.Result.Value != h.Calls[first].Result.Value {
			return rule.Breach("no agreement", returned(first)+", but "+returned(i)+". Every thread must return the same value.", i, first)
		}
	}
	return nil
}
