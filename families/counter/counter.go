// Package counter is the family of shared counters.
package counter

import (
	"fmt"
	"sync/atomic"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/hardware/workload"
)

// Counter hands out 0, 1, 2, … to threads with the ids 0 to n-1.
type Counter interface {
	Next(id int) int
}

const next history.Method = 0

type options struct {
	Quiescent bool `json:"quiescent"` // quiescent consistency will do in place of linearizability
}

// Bind grades the solution that newCounter makes.
func Bind[C Counter](newCounter func(n int) C) families.Family {
	return families.With(func(o options) families.Family {
		object := checker.Object[Counter]{
			Name: "counter", Size: checker.AtLeast(1), Model: func(int) Counter { return new(model) },
			Ops:       []checker.Op[Counter]{next: checker.Ask1("Next", Counter.Next, checker.Caller)},
			Scenarios: gen.Rounds{Round: []history.Method{next}}.Scenarios(),
		}
		if o.Quiescent {
			object.Condition = newQuiescent
		}
		return families.Family{
			Target: object.Bind(func(n int) Counter { return newCounter(n) }), Baseline: object.Bind(func(int) Counter { return new(baseline) }),
			BaselineName: "atomic.Int64",
			Workloads:    []workload.Workload{workload.Tickets(next)},
		}
	})
}

type model struct{ count int }

func (m *model) Next(int) int     { m.count++; return m.count - 1 }
func (m *model) Describe() string { return fmt.Sprint("was at ", m.count) }

// baseline is the processor's own fetch-and-add.
type baseline struct{ next atomic.Int64 }

func (b *baseline) Next(int) int { return int(b.next.Add(1) - 1) }
