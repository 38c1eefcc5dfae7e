package mutex

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

var (
	plainRounds = gen.Rounds{Round: Round}
	nested      = gen.Nested{Open: Lock, Close: Unlock, MaxDepth: math.MaxInt}
)

// deepen has the holder of each round take the lock again up to twice, nested or in a row.
func deepen(r *rand.Rand, rounds []history.Op) (ops []history.Op) {
	for round := range slices.Chunk(rounds, len(plainRounds.Round)) {
		depth := gen.Pick(r, 0, 0, 1, 1, 1, 2)
		inner := nested.Sections(round[0].Thread, depth, depth)
		if gen.OneIn(r, 2) {
			inner = gen.Repeat(depth, round...)
		}
		ops = append(append(append(ops, round[0]), inner...), round[1])
	}
	return ops
}

func generateNested(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := plainRounds.Generate(r, shape)
	s.Before = deepen(r, s.Before)
	for i, rounds := range s.Threads {
		s.Threads[i] = deepen(r, rounds)
	}
	return s
}

// nestedSequential adds scenarios that end with a Lock that has to wait, since an Unlock is missing.
func nestedSequential(r *rand.Rand) []checker.Scenario {
	scenarios := plainRounds.Sequential(r)
	for i, s := range scenarios {
		scenarios[i].Before = deepen(r, s.Before)
	}
	for _, depth := range []int{1, 2, 3, 256, 300} {
		for id := range 2 {
			for _, closes := range []int{depth - 1, 0} {
				ops := slices.Concat(nested.Sections(1-id, depth, depth), nested.Sections(id, depth, closes), nested.Sections(1-id, 1, 0))
				scenarios = append(scenarios, checker.Scenario{Size: 2, Before: ops})
			}
		}
	}
	return scenarios
}
