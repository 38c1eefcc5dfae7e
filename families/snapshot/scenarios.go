package snapshot

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// updater makes the updates of one scenario. Distinct values show every reordering. Values that
// go back and forth between 0 and 1 show code that compares values to see whether a slot moved.
type updater struct {
	toggles bool
	latest  []int // by id
	count   int
}

func (u *updater) next(id int) history.Op {
	if u.count++; u.toggles {
		u.latest[id] = 1 - u.latest[id]
	} else {
		u.latest[id] = u.count
	}
	return gen.Call(id, update, u.latest[id])
}

func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	n, ids := shape.Callers(r, 0)
	s := checker.Scenario{Size: n, Endless: shape.Endless}
	u := updater{toggles: len(ids) > 2 && gen.OneIn(r, 2), latest: make([]int, n)}
	for range shape.Age(r) {
		if id := gen.Pick(r, ids...); gen.OneIn(r, 4) {
			s.Before = append(s.Before, gen.Call(id, scan))
		} else {
			s.Before = append(s.Before, u.next(id))
		}
	}

	scans := mood(r, shape, u.toggles)
	for thread, id := range ids {
		calls := shape.Length(r, thread)
		if u.toggles && thread > 0 && shape.Calls > 1 {
			calls = max(calls, 4+2*r.IntN(3)) // two slots must move three times each to fool two collects
		}
		ops := make([]history.Op, calls)
		for i := range ops {
			if ops[i] = gen.Call(id, scan); !scans(thread) {
				ops[i] = u.next(id)
			}
		}
		s.Threads = append(s.Threads, ops)
	}
	s.After = []history.Op{gen.Call(r.IntN(n), scan)}
	return s
}

// mood decides, for one scenario, which calls scan.
func mood(r *rand.Rand, shape checker.Shape, toggles bool) func(thread int) bool {
	switch {
	case shape.Contended && gen.OneIn(r, 4):
		return func(thread int) bool { return thread > 0 && gen.OneIn(r, 3) }
	case shape.Contended || toggles:
		return func(thread int) bool { return thread == 0 }
	case gen.OneIn(r, 4):
		scanners := 1 + r.IntN(shape.Threads/2+1)
		return func(thread int) bool { return thread < min(scanners, shape.Threads-1) }
	default:
		return func(thread int) bool { return r.IntN(6) < 2 || thread == 0 && gen.OneIn(r, 2) }
	}
}

// sequential has ids take random turns, with values that repeat and values at the edges.
func sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	add := func(n, calls int, values ...int) {
		ops := make([]history.Op, calls)
		for i := range ops {
			if ops[i] = gen.Call(r.IntN(n), scan); gen.OneIn(r, 2) {
				ops[i] = gen.Call(r.IntN(n), update, gen.Pick(r, values...))
			}
		}
		scenarios = append(scenarios, checker.Scenario{Size: n, Before: append(ops, gen.Call(r.IntN(n), scan))})
	}
	small := []int{0, 1, 2, 3}
	for _, n := range []int{2, 1, 3, 4, 5, 8, 13, 70} {
		for _, calls := range []int{0, 4, 4, 12, 8 * n} {
			add(n, calls, small...)
		}
		add(n, 40, slices.Concat(small, []int{-1, math.MinInt, math.MaxInt})...)
	}
	add(2, 3000, r.Perm(1000)...)
	return scenarios
}
