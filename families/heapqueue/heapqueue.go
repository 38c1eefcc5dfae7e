// Package heapqueue is the family of queues that take their nodes from the kit's heap, and free them.
// They can be searched, so that a call may read any number of nodes.
package heapqueue

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/spec"
	"lockstep/families"
	"lockstep/families/reclaim"
)

// Queue is for the threads with the ids 0 to n-1, and is graded with items of type int.
type Queue interface {
	Enqueue(id, item int)
	Dequeue(id int) (item int, ok bool)
	Close()
	Contains(id, item int) bool
}

const contains = reclaim.Close + 1

// Object describes such a queue.
var Object = checker.Object[Queue]{
	Name: "queue", Size: gen.Threads(0), Model: func(int) Queue { return new(model) }, Solve: reclaim.Solving(spec.SolveQueue),
	Ops: []checker.Op[Queue]{
		reclaim.Put:   checker.Do2("Enqueue", Queue.Enqueue, checker.Caller, checker.Item),
		reclaim.Take:  checker.Try1("Dequeue", Queue.Dequeue, checker.Caller).ReadsIfFalse(),
		reclaim.Close: reclaim.CloseOp[Queue](),
		contains:      checker.Ask2("Contains", Queue.Contains, checker.Caller, checker.Item).Reads(),
	},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: reclaim.ClosesLast},
	Searches:  append(reclaim.Batches(searching(reclaim.Outlasting)), gen.Churn(searching(reclaim.Churning))),
	Advice:    reclaim.Advice, Effort: 2, // a slip in the epochs takes three threads and a full batch to show
}

// Bind grades the solution that newQueue makes.
func Bind[Q Queue](newQueue func(n int) Q) families.Family {
	return families.Family{Target: Object.Bind(func(n int) Queue { return newQueue(n) }), Promises: append(reclaim.Promises(), fewStores)}
}

// generate searches only where few calls overlap, since a history with a search has no quick solver.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const fewCalls = 10
	if shape.Threads*shape.Calls <= fewCalls {
		return searching(reclaim.Scenarios.Generate)(r, shape)
	}
	return reclaim.Scenarios.Generate(r, shape)
}

// searching turns the first call of some scenarios into a Contains.
func searching(generate checker.Generator) checker.Generator {
	return func(r *rand.Rand, shape checker.Shape) checker.Scenario {
		s := generate(r, shape)
		if first := &s.Threads[0][0]; gen.OneIn(r, 3) {
			*first = gen.Call(first.Thread, contains, r.IntN(6))
		}
		return s
	}
}

func sequential(r *rand.Rand) []checker.Scenario {
	searches := gen.Each(contains, 0, 1, 2, 3)
	take := gen.Repeat(1, gen.Call(0, reclaim.Take))
	return append(reclaim.Scenarios.Sequential(r),
		gen.Alone(2, searches, gen.Each(reclaim.Put, 1, 2, 1, 0), searches, take, searches, take, searches, take, searches, take, searches))
}

var fewStores = checker.Gauge{
	Name: "few stores", Unit: "writes in a call", Bound: 50, Title: "writes as it reads",
	Message: "The call has made %d atomic writes. Announce once that it is under way, and not each node that it visits.",
	Searches: []checker.Search{reclaim.Once(func(*rand.Rand, checker.Shape) checker.Scenario {
		const items = 2000
		return gen.Alone(2, gen.Repeat(items, gen.Call(0, reclaim.Put, 1)), gen.Each(reclaim.Put, 2), gen.Each(contains, 2, 3))
	})},
	Attach: func(object checker.Instance, report func(int)) checker.Instance {
		return func(op history.Op) history.Result {
			result := object(op)
			report(sched.Running().Call().Writes)
			return result
		}
	},
}.Promise()

type model struct{ items []int }

func (m *model) Enqueue(_, item int)       { m.items = append(m.items, item) }
func (m *model) Contains(_, item int) bool { return slices.Contains(m.items, item) }
func (m *model) Close()                    {}
func (m *model) Describe() string          { return history.Held(m.items, "[", "]") }

func (m *model) Dequeue(int) (item int, ok bool) {
	if ok = len(m.items) > 0; ok {
		item, m.items = m.items[0], m.items[1:]
	}
	return item, ok
}
