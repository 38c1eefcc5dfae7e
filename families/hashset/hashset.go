// Package hashset is the family of hash sets. Its scenarios know nothing of a solution's hash
// function or growth policy, yet make keys collide and tables resize in the middle of calls.
package hashset

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/families/set"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// A capacity is a power of two, leastCapacity or more. Keys run from 0 to maxKey.
const (
	leastCapacity = 2
	maxKey        = math.MaxInt32
)

// Main grades the solution that newSet makes.
func Main[S set.Set](newSet func(capacity int) S) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newSet), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[S set.Set](newSet func(int) S) func(int) checker.Object {
	return func(capacity int) checker.Object { return set.Object(newSet(capacity)) }
}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	s := &checker.Subject{
		Spec: spec.Set, New: newObject, Sized: true,
		Condition: history.Linearizable(spec.Set), Breach: report.KindConsistency,
		Sequential: sequential, Generate: newGrowth(newObject).generate, Valid: valid, Pairs: pairs,
	}
	if bounds.HalfFull {
		s.Sequential, s.Generate = halfFullSequential, newHalfFull(newObject).generate
		s.Budgets = 4 // a slot must be filled, emptied and filled again while a helper stands still
		s.Valid = func(s checker.Scenario) bool { return valid(s) && s.Size >= capacityFor(demand(s)) }
	}
	return s
}

func valid(s checker.Scenario) bool {
	outside := func(op history.Op) bool { return op.Args[0] < 0 || op.Args[0] > maxKey }
	return s.Size >= leastCapacity && s.Size&(s.Size-1) == 0 && !slices.ContainsFunc(gen.All(s), outside)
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
		passing := shuffled(r, keys(r, 24*present))
		var ops []history.Op
		for i, key := range passing {
			if i >= present {
				ops = append(ops, gen.Call(0, spec.Remove, passing[i-present]))
			}
			ops = append(ops, gen.Call(0, spec.Add, key), gen.Call(0, spec.Contains, gen.Pick(r, passing...)))
		}
		scenarios = append(scenarios, checker.Scenario{Before: append(ops, each(spec.Contains, passing)...)})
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
			four = shuffled(r, randomKeys(r, 4))
		}
		first, second := gen.Call(0, spec.Add, four[0]), gen.Call(1, spec.Add, four[1])
		if i%2 == 1 {
			first, second = gen.Call(0, spec.Remove, four[2]), gen.Call(1, spec.Remove, four[3])
		}
		scenarios = append(scenarios, checker.Scenario{
			Size: 16 << (i % 3 * 2), Before: each(spec.Add, four[2:]), Threads: [][]history.Op{{first}, {second}},
			After: each(spec.Contains, first.Args[:1]),
		})
	}
	return scenarios
}

func each(method history.Method, keys []int) []history.Op {
	ops := make([]history.Op, len(keys))
	for i, key := range keys {
		ops[i] = gen.Call(0, method, key)
	}
	return ops
}
