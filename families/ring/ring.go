// Package ring is the family of bounded first-in, first-out queues for one producer and one
// consumer. Their calls never wait.
package ring

import (
	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/blocking"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// Ring is graded with items of type int.
type Ring interface {
	Offer(item int) bool
	Poll() (item int, ok bool)
}

const (
	offer history.Method = iota
	poll
)

// Object describes a ring.
var Object = checker.Object[Ring]{
	Name: "ring", Size: checker.AtLeast(1), Model: func(n int) Ring { return &model{blocking.Model{Capacity: n}} },
	Ops:       []checker.Op[Ring]{offer: checker.Ask1("Offer", Ring.Offer, checker.Item).ReadsIfFalse(), poll: checker.Try("Poll", Ring.Poll).ReadsIfFalse()},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: valid}, Limits: checker.Limits{Threads: 2, Items: 70_000},
}

// Bind grades the solution that newRing makes.
func Bind[R Ring](newRing func(capacity int) R) families.Family {
	return families.Family{
		Target: Object.Bind(func(n int) Ring { return newRing(n) }), Baseline: Object.Bind(func(n int) Ring { return make(baseline, n) }),
		BaselineName: "a channel",
		Promises:     []checker.Promise{cost.Apart(pair()), progress.Parallel([]checker.Scenario{pair()})},
		Workloads:    []workload.Workload{{Name: "stream", Size: func(int) int { return streamCapacity }, MaxThreads: 2, Begin: beginStream}},
	}
}

type model struct{ queue blocking.Model }

func (m *model) Describe() string { return m.queue.Describe() }

func (m *model) Offer(item int) (ok bool) {
	if ok = !m.queue.Full(); ok {
		m.queue.Put(item)
	}
	return ok
}

func (m *model) Poll() (item int, ok bool) {
	if ok = len(m.queue.Items) > 0; ok {
		item = m.queue.Take()
	}
	return item, ok
}
