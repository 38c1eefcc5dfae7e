// Package delegation is the family of constructions in which one thread applies the operations of
// many to a single sequential object.
package delegation

import (
	"math/rand/v2"

	"lockstep/assignments/kit"
	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/families"
	"lockstep/families/universal"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

var (
	applying cost.Event

	delegates = cost.Measure{
		Name: "delegates", Bound: 0.5, Of: applying.Calls("used the sequential object themselves"), Cores: 32, Turn: 1,
		Title: "threads do their own work",
		Advice: "The object has to move to the cache of each thread that uses it. Let a thread that has it apply " +
			"the operations of all that are waiting.",
	}
)

// Bind grades the solution that newObject makes.
func Bind[O universal.Object](newObject func(n int, initial kit.Sequential[int, int]) O) families.Family {
	object := universal.Description
	object.Limits.Calls, object.Advice = 0, advise
	return families.Family{
		Target:    object.Bind(func(n int) universal.Object { return newObject(n, watched{universal.Initial()}) }),
		Workloads: []workload.Workload{tickets()}, Promises: []checker.Promise{delegates.Under(tickets())},
	}
}

func advise(f *failure.Failure) string {
	if universal.Description.Advice(f) == "" {
		return ""
	}
	return "Apply changes the sequential object in place, so only one thread at a time may be the combiner."
}

// watched is a sequential object that reports its use.
type watched struct{ kit.Sequential[int, int] }

func (w watched) Clone() kit.Sequential[int, int] { return watched{w.Sequential.Clone()} }

func (w watched) Apply(op int) int {
	applying.Occur()
	return w.Sequential.Apply(op)
}

// tickets has all threads draw numbers from a counter.
func tickets() workload.Workload {
	w := workload.Tickets(0)
	begin := w.Begin
	w.Begin = func(object checker.Instance, threads int, r *rand.Rand) workload.Run {
		run := begin(object, threads, r)
		for i, round := range run.Rounds {
			run.Rounds[i] = func(core workload.Core) int {
				core.Call = universal.AsCounter(core.Call)
				return round(core)
			}
		}
		return run
	}
	return w
}
