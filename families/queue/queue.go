// Package queue is the family of unbounded first-in, first-out queues.
package queue

import (
	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/spec"
	"lockstep/families"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// Queue is graded with items of type int.
type Queue interface {
	Enqueue(item int)
	Dequeue() (item int, ok bool)
}

const (
	enqueue history.Method = iota
	dequeue
)

var scripts = gen.Container{Put: enqueue, Take: dequeue}

// Object describes a queue.
var Object = checker.Object[Queue]{
	Name: "queue", Model: func(int) Queue { return new(model) }, Solve: spec.SolveQueue, Limits: checker.Limits{Items: 70_000},
	Ops: []checker.Op[Queue]{
		enqueue: checker.Do1("Enqueue", Queue.Enqueue, checker.Item),
		dequeue: checker.Try("Dequeue", Queue.Dequeue).ReadsIfFalse(),
	},
	Scenarios: scripts.Scenarios(), Searches: []checker.Search{gen.Churn(scripts.Churning)},
}

// Bind grades the solution that newQueue makes.
func Bind[Q Queue](newQueue func() Q) families.Family {
	return families.Family{
		Target: Object.Bind(func(int) Queue { return newQueue() }), Baseline: Object.Bind(func(int) Queue { return new(baseline) }),
		BaselineName: "a locked list",
		Promises:     []checker.Promise{progress.Parallel(scripts.Pairs()), cost.Local(scripts.Pairs())},
		Workloads:    []workload.Workload{workload.Pairs{Name: "pairs", Put: enqueue, Take: dequeue, Held: 64}.Workload()},
	}
}

type model struct{ items []int }

func (m *model) Enqueue(item int) { m.items = append(m.items, item) }
func (m *model) Describe() string { return history.Held(m.items, "[", "]") }

func (m *model) Dequeue() (item int, ok bool) {
	if ok = len(m.items) > 0; ok {
		item, m.items = m.items[0], m.items[1:]
	}
	return item, ok
}
