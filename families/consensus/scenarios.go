package consensus

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// scenarios give each id at most one call, whatever shape is asked for.
type scenarios struct {
	threads int // the only n that is allowed, or 0
}

// edges are the values that solutions take for "undecided", mistake for an id, or cut short when
// they pack one into a word.
var edges = []int{
	0, 1, -1, 2, math.MinInt, math.MaxInt, math.MinInt32, math.MaxInt32, 1 << 32,
	-2, math.MinInt + 1, math.MaxInt - 1, -1 << 62, 1 << 62,
}

// proposals are mostly distinct and unlike any id, so that a result shows where it came from.
func proposals(r *rand.Rand, ids []int) []history.Op {
	awkward := gen.OneIn(r, 4)
	ops := make([]history.Op, len(ids))
	for i, rank := range r.Perm(len(ids)) {
		ops[i] = gen.Call(ids[i], decide, 100+rank)
		if awkward && !gen.OneIn(r, 4) {
			ops[i].Args[0] = edges[r.IntN(1+r.IntN(len(edges)))]
		}
	}
	return ops
}

func (g scenarios) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	n, racers := shape.Callers(r, g.threads)
	if g.threads == 0 && gen.OneIn(r, 32) {
		n = max(n, gen.Pick(r, 9, 17, 33)) // just too many for a fixed array, or for a few bits of a word
	}
	ops := proposals(r, r.Perm(n)[:min(n, len(racers)+2)])
	s := checker.Scenario{Size: n, Threads: slices.Collect(slices.Chunk(ops[:len(racers)], 1)), After: ops[len(racers):]}
	if len(s.After) > 0 && gen.OneIn(r, 6) {
		s.Before, s.After = s.After[:1:1], s.After[1:]
	}
	return s
}

// sequential lets the ids come in many orders, and has each edge value win and lose.
func (g scenarios) sequential(r *rand.Rand) []checker.Scenario {
	var all []checker.Scenario
	for _, n := range append(gen.Sizes(g.threads), cmp.Or(g.threads, 128)) {
		for range 24 {
			all = append(all, checker.Scenario{Size: n, Before: proposals(r, r.Perm(n))})
		}
	}
	n := cmp.Or(g.threads, 2)
	for _, winner := range edges {
		for _, loser := range edges {
			for id := range n {
				all = append(all, gen.Alone(n, []history.Op{gen.Call(id, decide, winner), gen.Call((id+1)%n, decide, loser)}))
			}
		}
	}
	return all
}

func valid(s checker.Scenario) bool {
	var ids []int
	for _, op := range s.All() {
		if slices.Contains(ids, op.Thread) {
			return false
		}
		ids = append(ids, op.Thread)
	}
	return !s.Endless
}
