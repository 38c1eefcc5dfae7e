// Package blocking is the family of bounded queues whose calls wait: Put for room, and Take for an
// item. Items leave first in, first out, unless the exercise allows any order.
package blocking

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// Queue is graded with items of type int.
type Queue interface {
	Put(item int)
	Take() int
}

const (
	put history.Method = iota
	take
)

var scripts = gen.Bounded{Put: put, Take: take}

// Object describes a blocking queue.
var Object = checker.Object[Queue]{
	Name: "queue", Size: checker.AtLeast(1), Model: func(capacity int) Queue { return &Model{Capacity: capacity} },
	Ops:       []checker.Op[Queue]{put: checker.Do1("Put", Queue.Put, checker.Item), take: checker.Ask("Take", Queue.Take)},
	Scenarios: scripts.Scenarios(), Limits: checker.Limits{Items: 70_000},
	Overdue: func(spec *history.Spec, h history.History) (string, bool) {
		return Overdue(spec, h, "If it waits on a condition, its wake-up was never sent, came before it slept, or went to another thread.")
	},
}

type options struct {
	AnyOrder bool `json:"any_order"` // Take may hand out any item, as a pool does
}

// Bind grades the solution that newQueue makes.
func Bind[Q Queue](newQueue func(capacity int) Q) families.Family {
	return families.With(func(o options) families.Family {
		object, pairs := Object, scripts.Pairs(!o.AnyOrder)
		if o.AnyOrder {
			object.Name, object.Limits.Items = "pool", 1100
			object.Model = func(capacity int) Queue { return &pool{Model: Model{Capacity: capacity}} }
		}
		return families.Family{
			Target: object.Bind(func(n int) Queue { return newQueue(n) }), Baseline: object.Bind(func(n int) Queue { return make(baseline, n) }),
			BaselineName: "a channel",
			Promises:     []checker.Promise{progress.Parallel(pairs), cost.Local(pairs)},
			Workloads:    []workload.Workload{workload.Pairs{Name: "pairs", Put: put, Take: take, Held: 64}.Workload()},
		}
	})
}

// baseline is Go's own blocking queue.
type baseline chan int

func (b baseline) Put(item int) { b <- item }
func (b baseline) Take() int    { return <-b }
