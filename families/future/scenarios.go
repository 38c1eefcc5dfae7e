package future

import (
	"math"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

const (
	// mostCalls is all that a thread needs, since a future changes only once.
	mostCalls = 2
	// A thread that waits makes no more calls, so it takes a crowd to beat one call again and again,
	// or to fill a table of waiters.
	largestCrowd = 24
)

// generate has most threads begin with Get, and one or a few with Set.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	threads := shape.Threads
	if shape.Calls > 8 && !shape.Finishing {
		threads += r.IntN(max(largestCrowd-threads, 1))
	}
	values := &gen.Items{Count: r.IntN(2) - 1} // the zero value is a value too
	next := func(thread int, sets bool) history.Op {
		return gen.Container{Put: set, Take: get}.Call(thread, sets, values)
	}
	s := checker.Scenario{Endless: shape.Endless}
	setter, rivalry := gen.Pick(r, 0, r.IntN(threads), threads-1), gen.Pick(r, 0, 0, 1, 2)
	for thread := range threads {
		ops := []history.Op{next(thread, thread == setter || r.IntN(threads) < rivalry)}
		for range min(shape.Length(r, thread), mostCalls) - 1 {
			ops = append(ops, next(thread, gen.OneIn(r, 3)))
		}
		s.Threads = append(s.Threads, ops)
	}
	s.After = []history.Op{next(0, false), next(0, true), next(0, false)}
	return s
}

func sequential(*rand.Rand) []checker.Scenario {
	look := gen.Call(0, get)
	scenarios := []checker.Scenario{{Before: []history.Op{look}}}
	for _, times := range []int{1, 300} {
		for _, v := range []int{1, 0, -1, math.MinInt, math.MaxInt} {
			first := gen.Call(0, set, v)
			ops := append([]history.Op{first, look}, gen.Repeat(times, first, look, gen.Call(0, set, 2), look)...)
			scenarios = append(scenarios, checker.Scenario{Before: ops})
		}
	}
	return scenarios
}
