// Package tasks is what the two families of task pools share: the computations that they are
// given, and the judging of how they ran them. One thread calls Run; all other concurrency is the
// pool's own.
package tasks

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/families"
	"lockstep/families/rule"
)

// Task is told which worker runs it.
type Task = func(worker int) int

// Pool is a solution of either family.
type Pool struct {
	Run  func(Task) int
	Fork func(worker int, task Task) (join func() int)
	// Joins is false for a pool that has no futures. Its results and joins are ignored.
	Joins bool
}

// Family binds a solution, which asPool adapts. Its promises are judged on the given computations.
func Family[P any](newPool func(workers int) P, asPool func(P) Pool, computations ...history.Op) families.Family {
	return families.Family{
		Target:   describe(asPool).Bind(newPool),
		Baseline: describe(func(p Pool) Pool { return p }).Bind(newBaseline), Workloads: workloads(computations),
		BaselineName: "one goroutine",
	}
}

func describe[P any](asPool func(P) Pool) checker.Object[P] {
	const maxWorkers = 128
	var latest *execution // under the scheduler
	run := func(pool P, shape, size int) outcome {
		e := newExecution(asPool(pool), newTree(shape, size))
		if sched.Active() {
			latest = e
		}
		return e.run()
	}
	shape := checker.Amount(0, len(shapes)-1).Shown(func(shape int) string { return shapes[shape].name })
	return checker.Object[P]{
		Name: "pool", Size: checker.Between(1, maxWorkers).Counting("workers"),
		Ops:       []checker.Op[P]{checker.Ask2("Run", run, shape, checker.Amount(0, mostTasks).Counting("tasks"))},
		Condition: rule.Of(flawless), EndsGoroutines: true, Limits: checker.Limits{Calls: 300}, Revision: 1,
		Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: valid},
		Advice: func(f *failure.Failure) string {
			if f.Kind != failure.Deadlock || latest == nil {
				return ""
			}
			return latest.unfinished()
		},
	}
}

// Call makes a call of Run on a computation of some shape and size.
func Call(shape, size int) history.Op { return gen.Call(0, 0, shape, size) }

func valid(s checker.Scenario) bool {
	return len(s.Threads) <= 1 && !s.Any(func(op history.Op) bool { return op.Args[1] > shapes[op.Args[0]].largest })
}

// generate gives the pool a worker for each of the shape's threads, and a task or so for each call.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const fewTasks = 40
	tasks := 1 + r.IntN(min(shape.Threads*shape.Calls, fewTasks))
	calls := []history.Op{gen.Pick(r,
		Call(Fan, tasks), Call(Fan, tasks), Call(Chain, tasks), Call(Waves, (tasks+1)/2), Call(Fibonacci, min(2+tasks/2, 6)))}
	// The workers of one Run may still be on their way out as the next begins.
	if gen.OneIn(r, 4) {
		calls = slices.Insert(calls, 0, Call(Fan, r.IntN(3)))
	}
	return checker.Scenario{Size: shape.Threads, Threads: [][]history.Op{calls}}
}

// sequential has one worker, so a join that only waits never ends, and nobody empties a full queue.
func sequential(*rand.Rand) (scenarios []checker.Scenario) {
	for _, calls := range [][]history.Op{
		{Call(Fan, 0)}, {Call(Fan, 1)}, {Call(Fan, 3)}, {Call(Chain, 3)}, {Call(Waves, 2)}, {Call(Fibonacci, 5)},
		{Call(Fan, 2), Call(Chain, 2), Call(Fan, 0), Call(Fibonacci, 3)},
		{Call(Matrix, 2)}, {Call(Fibonacci, 12)}, {Call(Waves, 600)}, {Call(Chain, 300)}, {Call(Fan, mostTasks)},
	} {
		scenarios = append(scenarios, checker.Scenario{Size: 1, Before: calls})
	}
	return scenarios
}
