// Package hashset is the family of hash sets. Its scenarios know nothing of a solution's hash
// function or growth policy, yet make keys collide and tables resize in the middle of calls.
package hashset

import (
	"math"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/set"
	"lockstep/hardware/cost"
)

// A capacity is a power of two, leastCapacity or more. Keys run from 0 to maxKey.
const (
	leastCapacity = 2
	maxKey        = math.MaxInt32
)

type options struct {
	HalfFull bool `json:"half_full"` // the keys present and the threads never exceed half the capacity
}

// Bind grades the solution that newSet makes.
func Bind[S set.Set](newSet func(capacity int) S) families.Family {
	return families.With(func(o options) families.Family {
		solution := func(capacity int) set.Set { return newSet(capacity) }
		object, workloads := describe(solution, o), set.Workloads()
		for i := range workloads {
			workloads[i].Size = func(threads int) int { return capacityFor(set.WorkloadKeys + threads) }
		}
		return families.Family{
			Target: object.Bind(solution), Baseline: object.Bind(newBaseline),
			BaselineName: "a locked map",
			Promises:     []checker.Promise{progress.Parallel(pairs()), cost.Local(pairs())}, Workloads: workloads,
		}
	})
}

// describe needs the solution, since the scenarios aim at where it is seen to be weak.
func describe(solution func(int) set.Set, o options) checker.Object[set.Set] {
	object := set.Describe(checker.Between(0, maxKey))
	object.Size = checker.AtLeast(leastCapacity)
	observed, valid := object.Bind(solution), func(s checker.Scenario) bool { return s.Size&(s.Size-1) == 0 }
	object.Scenarios = checker.Scenarios{Generate: newGrowth(observed).generate, Sequential: sequential, Valid: valid}
	if o.HalfFull {
		object.Effort = 4 // a slot must be filled, emptied and filled again while a helper stands still
		object.Scenarios = checker.Scenarios{
			Generate: newHalfFull(observed).generate, Sequential: halfFullSequential,
			Valid: func(s checker.Scenario) bool { return valid(s) && s.Size >= capacityFor(demand(s)) },
		}
	}
	return object
}

func sequential(r *rand.Rand) []checker.Scenario {
	scenarios := append(gen.Keyed{Keys: keys, Edges: edges}.Sequential(r), turnovers(r)...)
	for i := range scenarios {
		scenarios[i].Size = gen.Pick(r, 2, 2, 4, 8, 16, 64)
	}
	return scenarios
}

// turnovers pass many keys through a set, a few at a time, until every slot has held one.
func turnovers(r *rand.Rand) (scenarios []checker.Scenario) {
	for _, present := range []int{1, 1, 2, 3, 3, 7, 7, 15} {
		passing := gen.Shuffled(r, keys(r, 24*present))
		var ops []history.Op
		for i, key := range passing {
			if i >= present {
				ops = append(ops, gen.Call(0, gen.Remove, passing[i-present]))
			}
			ops = append(ops, gen.Call(0, gen.Add, key), gen.Call(0, gen.Contains, gen.Pick(r, passing...)))
		}
		scenarios = append(scenarios, checker.Scenario{Before: append(ops, gen.Each(gen.Contains, passing...)...)})
	}
	return scenarios
}

// pairs are many, since any two keys may share a lock under some hash function, and any Add may
// be the one that resizes.
func pairs() (scenarios []checker.Scenario) {
	r := checker.NewRand(0, "pairs")
	for i := range 24 {
		four := []int{i, i + 1, i + 2, i + 3}
		if i >= 8 {
			four = gen.Shuffled(r, randomKeys(r, 4))
		}
		first, second := gen.Call(0, gen.Add, four[0]), gen.Call(1, gen.Add, four[1])
		if i%2 == 1 {
			first, second = gen.Call(0, gen.Remove, four[2]), gen.Call(1, gen.Remove, four[3])
		}
		scenarios = append(scenarios, checker.Scenario{
			Size: 16 << (i % 3 * 2), Before: gen.Each(gen.Add, four[2:]...), Threads: [][]history.Op{{first}, {second}},
			After: gen.Each(gen.Contains, first.Args[:1]...),
		})
	}
	return scenarios
}
