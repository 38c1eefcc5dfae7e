package hashset

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// edges trip up a set that takes 0 for "empty", or borrows the high bits of a key for itself.
var edges = []int{0, 1, 1 << 23, 1 << 24, 1<<24 + 1, 1 << 30, 1<<30 + 1, maxKey - 1, maxKey}

// Keys that lie goldenStride apart collide in a small table under the usual hash functions. It is
// a multiple of 32, which defeats those that take low bits, and a Fibonacci number, which defeats
// those that multiply by the golden ratio and take high bits.
const goldenStride = 46368

// keys draws distinct keys, in rising order, that are likely to share a bucket or to be neighbours.
// Against a hash function that mixes well, only the tables' small size helps.
func keys(r *rand.Rand, count int) []int {
	switch {
	case count <= len(edges) && gen.OneIn(r, 16):
		return slices.Sorted(slices.Values(gen.Shuffled(r, slices.Clone(edges))[:count]))
	case gen.OneIn(r, 12):
		return randomKeys(r, count)
	}
	first, stride := r.IntN(16), gen.Pick(r, 1, 1, 2, 4, 8, 16, 32, goldenStride, goldenStride)
	return gen.Times(count, func(i int) int { return first + i*stride })
}

// randomKeys draws distinct keys, in rising order, from the whole range.
func randomKeys(r *rand.Rand, count int) []int {
	gap := maxKey / count
	return gen.Times(count, func(i int) int { return i*gap + r.IntN(gap) })
}

// freshKeys returns a source of keys that s does not use, and that mostly follow its pattern.
func freshKeys(r *rand.Rand, s checker.Scenario) func() int {
	used := map[int]bool{}
	ops := s.All()
	for _, op := range ops {
		used[op.Args[0]] = true
	}
	key, stride := gen.Pick(r, ops...).Args[0], gen.Pick(r, 1, 1, 1, 3, 8, goldenStride)
	return func() int {
		for used[key] {
			key = (key + stride) & maxKey
		}
		used[key] = true
		return key
	}
}

// keySet follows which keys are present.
type keySet map[int]bool

// apply makes calls one after another, and returns the most keys that were present.
func (present keySet) apply(ops []history.Op) (most int) {
	for _, op := range ops {
		switch op.Method {
		case gen.Add:
			present[op.Args[0]] = true
		case gen.Remove:
			delete(present, op.Args[0])
		}
		most = max(most, len(present))
	}
	return most
}

// addBystanders puts so many more keys into the set before the threads start, and looks for them
// afterwards.
func addBystanders(s *checker.Scenario, count int, fresh func() int) {
	bystanders := gen.Times(count, func(int) int { return fresh() })
	s.Before = append(gen.Each(gen.Add, bystanders...), s.Before...)
	s.After = append(s.After, gen.Each(gen.Contains, bystanders...)...)
}
