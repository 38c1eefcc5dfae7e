// Package tasks is what the two families of task pools share: the computations that they are
// given, and the judging of how they ran them. One thread calls Run; all other concurrency is the
// pool's own.
package tasks

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/grader/harness"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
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

// Family binds a pool. Its promises are judged on the given computations.
func Family(newPool func(workers int) Pool, computations ...history.Op) harness.Family {
	return harness.Family{
		Subject:   func(exercise.Bounds) *checker.Subject { return subject(newPool) },
		Workloads: func(exercise.Bounds) []workload.Workload { return workloads(computations) },
		Baseline:  subject(newBaseline).New,
	}
}

// spec serves to print calls. They never wait, and [flawless] judges their results.
var spec = &history.Spec{
	Name: "pool", Methods: signatures(),
	Apply: func(s history.State, _ history.Op) (history.State, history.Result, bool) {
		return s, history.Result{}, true
	},
}

func signatures() (methods []history.Signature) {
	for _, shape := range shapes {
		methods = append(methods, history.Signature{Name: "Run " + shape.name, Args: 1})
	}
	return methods
}

func subject(newPool func(workers int) Pool) *checker.Subject {
	var latest *execution // under the scheduler
	newObject := func(workers int) checker.Object {
		pool := newPool(workers)
		return func(op history.Op) history.Result {
			e := newExecution(pool, op)
			if sched.Active() {
				latest = e
			}
			return e.run()
		}
	}
	overdue := func(h history.History) string {
		if !slices.ContainsFunc(h.Calls, history.Call.Pending) {
			return ""
		}
		return latest.unfinished()
	}
	return &checker.Subject{
		Spec: spec, New: newObject, Sized: true, Amounts: true, EndsGoroutines: true,
		Condition: flawless{}, Breach: report.KindConsistency, Overdue: overdue,
		Sequential: sequential, Generate: generate, Valid: valid,
	}
}

// Call makes a call of Run on a computation of some shape and size.
func Call(shape history.Method, size int) history.Op { return gen.Call(0, shape, size) }

const maxWorkers = 64

func valid(s checker.Scenario) bool {
	outside := func(op history.Op) bool { return op.Args[0] < 0 || op.Args[0] > shapes[op.Method].largest }
	return s.Size >= 1 && s.Size <= maxWorkers && len(s.Threads) <= 1 && !slices.ContainsFunc(gen.All(s), outside)
}

// generate gives the pool a worker for each of the shape's threads, and a task or so for each call.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const mostTasks = 40
	tasks := 1 + r.IntN(min(shape.Threads*shape.Calls, mostTasks))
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
		{Call(Matrix, 2)}, {Call(Fibonacci, 12)}, {Call(Waves, 600)}, {Call(Chain, 300)}, {Call(Fan, 2500)},
	} {
		scenarios = append(scenarios, checker.Scenario{Size: 1, Before: calls})
	}
	return scenarios
}
