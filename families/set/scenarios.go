package set

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

var edges = []int{math.MinInt + 1, math.MinInt32, -1, 0, 1, math.MaxInt32, 1 << 32, math.MaxInt - 1}

// keys are mostly 1, 2, 3, …, since in an ordered set only their order matters.
func keys(r *rand.Rand, count int) []int {
	if count > 1 && count <= len(edges) && gen.OneIn(r, 16) {
		return slices.Sorted(slices.Values(gen.Shuffled(r, slices.Clone(edges))[:count]))
	}
	return gen.Times(count, func(i int) int { return i + 1 })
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
	before := gen.Times(count, func(i int) history.Op { return gen.Call(0, gen.Add, 10*(i+1)) })
	var scenarios []checker.Scenario
	for _, late := range []history.Op{gen.Call(0, gen.Add, 10*second+5), gen.Call(0, gen.Remove, 10*second)} {
		for _, early := range []history.Op{gen.Call(1, gen.Add, 10*first-5), gen.Call(1, gen.Remove, 10*first)} {
			scenarios = append(scenarios, checker.Scenario{
				Before: before, Threads: [][]history.Op{{late}, {early}}, After: gen.Each(gen.Contains, late.Args[0]),
			})
		}
	}
	return scenarios
}
