// Package set is the family of ordered sets: lists, skip lists and trees.
package set

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Set holds keys that lie strictly between math.MinInt and math.MaxInt.
type Set interface {
	Add(key int) bool
	Remove(key int) bool
	Contains(key int) bool
}

// Main grades the solution that newSet makes.
func Main[S Set](newSet func() S) {
	harness.Main(harness.Family{
		Subject:   func(bounds exercise.Bounds) *checker.Subject { return subject(bind(newSet), bounds) },
		Workloads: workloads, Baseline: bind(newBaseline),
	})
}

func bind[S Set](newSet func() S) func(int) checker.Object {
	return func(int) checker.Object { return Object(newSet()) }
}

// Object makes calls on a set that has just been built.
func Object[S Set](set S) checker.Object {
	checker.Built(set)
	return func(op history.Op) history.Result {
		switch key := op.Args[0]; op.Method {
		case spec.Add:
			return history.Result{OK: set.Add(key)}
		case spec.Remove:
			return history.Result{OK: set.Remove(key)}
		default:
			return history.Result{OK: set.Contains(key)}
		}
	}
}

var edges = []int{math.MinInt + 1, math.MinInt32, -1, 0, 1, math.MaxInt32, 1 << 32, math.MaxInt - 1}

func subject(newObject func(int) checker.Object, bounds exercise.Bounds) *checker.Subject {
	scripts := gen.Keyed{Keys: keys, Edges: edges}
	s := &checker.Subject{
		Spec: spec.Set, New: newObject,
		Condition: history.Linearizable(spec.Set), Breach: report.KindConsistency,
		Sequential: scripts.Sequential, Generate: scripts.Generate, Pairs: pairs, Randomised: true,
	}
	if bounds.Towers {
		s.Stages, s.Budgets = true, 2 // every search comes down from the top of the head, so runs are long
	}
	return s
}

// keys are mostly 1, 2, 3, …, since in an ordered set only their order matters.
func keys(r *rand.Rand, count int) []int {
	keys := make([]int, count)
	for i := range keys {
		keys[i] = i + 1
	}
	if count > 1 && count <= len(edges) && gen.OneIn(r, 16) {
		for i, k := range r.Perm(len(edges))[:count] {
			keys[i] = edges[k]
		}
		slices.Sort(keys)
	}
	return keys
}

// pairs freezes an update near the end of a list, and tries one near its start. The other way
// round, hand-over-hand locking could never pass. In a short skip list any two towers may share a
// predecessor by chance, so most pairs have long lists, and keys of their own.
func pairs() []checker.Scenario {
	scenarios := pairsAmong(8, 2, 7)
	for i := range 8 {
		scenarios = append(scenarios, pairsAmong(64+i, 10+i, 62-i)...)
	}
	return scenarios
}

// pairsAmong fills a set with 10, 20, 30, …, and updates it at or next to two of those, by rank.
func pairsAmong(count, first, second int) []checker.Scenario {
	var before []history.Op
	for key := range count {
		before = append(before, gen.Call(0, spec.Add, 10*(key+1)))
	}
	var scenarios []checker.Scenario
	for _, late := range []history.Op{gen.Call(0, spec.Add, 10*second+5), gen.Call(0, spec.Remove, 10*second)} {
		for _, early := range []history.Op{gen.Call(1, spec.Add, 10*first-5), gen.Call(1, spec.Remove, 10*first)} {
			scenarios = append(scenarios, checker.Scenario{
				Before: before, Threads: [][]history.Op{{late}, {early}},
				After: []history.Op{gen.Call(0, spec.Contains, late.Args[0])},
			})
		}
	}
	return scenarios
}
