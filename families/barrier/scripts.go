package barrier

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

const (
	fewRounds  = 12
	manyRounds = 260 // enough for a count of rounds that is kept in a byte to overflow
)

func awaits(thread, rounds int) []history.Op {
	return gen.Repeat(rounds, gen.Call(thread, await))
}

// sequential uses barriers for one thread, since on any other a lone thread has to wait.
func sequential(*rand.Rand) []checker.Scenario {
	return []checker.Scenario{gen.Alone(1, awaits(0, 1)), gen.Alone(1, awaits(0, 5)), gen.Alone(1, awaits(0, 2000))}
}

// generate gives every thread the same number of rounds, so that no call may wait for ever.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	// Most bugs lie in reuse: a sense comes back after two rounds, and with a parity after four.
	n, rounds := shape.Threads, min(shape.Calls+r.IntN(3), manyRounds)
	switch {
	case n > 16:
		rounds = min(rounds, 3)
	case shape.Finishing: // real threads that spin need a core each
	case shape.Threads > 2 && rounds > fewRounds: // one such run can take a slow solution's whole budget
		rounds = fewRounds
	case shape.Threads > 4 && gen.OneIn(r, 8):
		n, rounds = gen.Pick(r, 17+r.IntN(16), 33+r.IntN(31)), 1+r.IntN(2)
	case shape.Threads > 3 && gen.OneIn(r, 2): // a tree is first lopsided beyond its radix
		n, rounds = 5+r.IntN(13), min(rounds, 3)
	}
	s := checker.Scenario{Size: n}
	for _, id := range r.Perm(n) {
		s.Threads = append(s.Threads, awaits(id, rounds))
	}
	return s
}

// valid lets threads stay away or stop early, as slow ones seem to, so that a failure can shrink
// call by call. The others are then right to wait.
func valid(s checker.Scenario) bool {
	alone := s.Size == 1 && len(s.Threads) == 0
	return len(s.After) == 0 && (alone || len(s.Before) == 0)
}
