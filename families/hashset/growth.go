package hashset

import (
	"math/rand/v2"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// growth makes scenarios for a set that takes any number of keys. Most of them fill it to the
// brink of a resize, and let the threads push it over.
type growth struct {
	observed func() []int // see [observeResizes]
}

func newGrowth(target *checker.Target) growth {
	return growth{sync.OnceValue(func() []int { return observeResizes(target) })}
}

func (g growth) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const longestGrowth = 128 // calls of one thread
	s := gen.Keyed{Keys: keys}.Generate(r, shape)
	if gen.OneIn(r, 3) || shape.Calls > longestGrowth {
		s.Size = gen.Pick(r, 2, 2, 2, 4, 8)
		return s
	}
	var brink int
	s.Size, brink = g.brink(r)
	present, fresh := keySet{}, freshKeys(r, s)
	present.apply(s.Before)
	addBystanders(&s, brink-len(present)-gen.Pick(r, 0, 0, 0, 1, 2), fresh)
	addNewcomers(r, &s, shape, fresh)
	return s
}

// brink draws a capacity, and a number of keys at which the next Add may well resize.
func (g growth) brink(r *rand.Rand) (capacity, keys int) {
	// A scenario costs time in proportion to its keys, so a larger one is taken less often.
	const cheapKeys = 24
	if observed := g.observed(); len(observed) > 0 && gen.OneIn(r, 2) {
		if keys = observed[r.IntN(1+r.IntN(len(observed)))]; r.IntN(keys+1) < cheapKeys {
			return leastCapacity, keys
		}
	}
	// Not every resize is dear enough to be observed, so guess too. The textbook's test,
	// size/buckets > 4, rounds down, and so waits for a load factor of 5.
	capacity = gen.Pick(r, 2, 2, 2, 4)
	buckets := capacity * gen.Pick(r, 1, 1, 1, 2)
	return capacity, int(float64(buckets) * gen.Pick(r, 0.5, 0.75, 1, 2, 3, 4, 5))
}

// addNewcomers turns some of the threads' calls into Adds of new keys. One thread makes nothing
// else, and now and then so many that the set resizes twice during one call of another.
func addNewcomers(r *rand.Rand, s *checker.Scenario, shape checker.Shape, fresh func() int) {
	grower := r.IntN(len(s.Threads))
	if shape.Contended {
		grower = len(s.Threads) - 1
	}
	if shape.Calls > 1 && gen.OneIn(r, 6) {
		s.Threads[grower] = append(s.Threads[grower], make([]history.Op, 2+r.IntN(12))...)
	}
	for thread, ops := range s.Threads {
		for i := range ops {
			if thread == grower || !shape.Contended && gen.OneIn(r, 4) {
				ops[i] = gen.Call(thread, gen.Add, fresh())
				s.After = append(s.After, gen.Call(0, gen.Contains, ops[i].Args[0]))
			}
		}
	}
	// A slow resize may hide the newest key for a moment only.
	if ops := s.Threads[grower]; len(ops) > 2 && gen.OneIn(r, 2) {
		s.Threads[grower] = append(ops, gen.Call(grower, gen.Pick(r, gen.Contains, gen.Add, gen.Remove), ops[len(ops)-1].Args[0]))
	}
}
