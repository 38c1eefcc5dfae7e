package register

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// writer is the id of the only writer, where there is only one.
const writer = 0

// scenarios makes and checks scenarios within an exercise's options.
type scenarios struct{ options }

// caller makes the calls of one scenario.
type caller struct {
	scenarios
	r    *rand.Rand
	pool []int // the values to write; nil means a new one each time
	last int
}

// call has id make a call that its role allows. If it allows both, the call writes with some odds.
func (c *caller) call(id, writePercent int) history.Op {
	writes := id == writer
	if c.ManyWriters {
		writes = gen.Percent(c.r, writePercent)
	}
	switch {
	case !writes:
		return gen.Call(id, read)
	case c.pool != nil:
		c.last = gen.Pick(c.r, c.pool...)
	case gen.OneIn(c.r, 2):
		c.last = max(c.last, -c.last) + 1
	default:
		c.last = -max(c.last, -c.last) - 1 // so that a later value is not always a larger one
	}
	return gen.Call(id, write, c.last)
}

func (c *caller) calls(id, count, writePercent int) []history.Op {
	return gen.Times(count, func(int) history.Op { return c.call(id, writePercent) })
}

// pool draws the values of a scenario. Distinct ones show every stale read. A few that repeat show
// a write that changes nothing, and code that takes a value for a stamp.
func (g scenarios) pool(r *rand.Rand) []int {
	switch {
	case g.Values > 0:
		return r.Perm(g.Values)[:min(gen.Pick(r, 2, 3, 4, g.Values), g.Values)]
	case gen.OneIn(r, 4):
		return []int{0, 1, 2}[:2+r.IntN(2)]
	default:
		return nil
	}
}

// callers draws the size and the threads' ids. A lone writer always takes part, and comes first.
func (g scenarios) callers(r *rand.Rand, shape checker.Shape) (n int, ids []int) {
	if !g.ManyWriters && shape.Threads < 4 && gen.OneIn(r, 2) {
		shape.Threads++ // it takes three readers to pass news on
	}
	n, ids = shape.Callers(r, g.Threads)
	if !g.ManyWriters {
		ids[max(slices.Index(ids, writer), 0)] = ids[0]
		ids[0] = writer
	}
	return n, ids
}

func (g scenarios) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	n, ids := g.callers(r, shape)
	s := checker.Scenario{Size: n, Endless: shape.Endless}
	c := caller{scenarios: g, r: r, pool: g.pool(r)}
	// Earlier calls leave stamps that differ, and stale copies of older values.
	for range shape.Age(r) + r.IntN(2)*r.IntN(3) {
		s.Before = append(s.Before, c.call(ids[0], 100))
		if gen.OneIn(r, 3) {
			s.Before = append(s.Before, c.call(gen.Pick(r, ids...), 50))
		}
	}
	if shape.Contended {
		s.Threads = c.contended(ids, shape)
	} else {
		for thread, id := range ids {
			s.Threads = append(s.Threads, c.calls(id, shape.Length(r, thread), gen.Pick(r, 0, 50, 50, 100)))
		}
	}
	for _, id := range ids {
		if g.ManyWriters || id != writer {
			s.After = append(s.After, gen.Call(id, read))
		}
	}
	return s
}

// contended sets one call against a stream of writes.
func (c *caller) contended(ids []int, shape checker.Shape) [][]history.Op {
	const maxReads = 16 // judging takes time for each pair of a read and a write
	threads := [][]history.Op{c.calls(ids[1], 1, 50), c.calls(ids[0], shape.Calls, 100)}
	for _, id := range ids[2:] {
		if c.ManyWriters {
			threads = append(threads, c.calls(id, shape.Calls, 80))
		} else {
			threads = append(threads, c.calls(id, min(shape.Calls, maxReads), 0))
		}
	}
	return threads
}

// sequential has ids take random turns, for long enough to overflow a small stamp.
func (g scenarios) sequential(r *rand.Rand) []checker.Scenario {
	var all []checker.Scenario
	add := func(n, calls int, pool []int) {
		c, s := caller{scenarios: g, r: r, pool: pool}, checker.Scenario{Size: n}
		for range calls {
			id := r.IntN(n)
			if !g.ManyWriters && gen.OneIn(r, 4) {
				id = writer
			}
			s.Before = append(s.Before, c.call(id, 50))
		}
		s.Before = append(s.Before, gen.Call(n-1, read))
		all = append(all, s)
	}
	sizes := []int{2, 3, 4, 5, 8, 13, 70}
	if g.Threads > 0 {
		sizes = slices.Repeat([]int{g.Threads}, len(sizes))
	}
	for _, n := range sizes {
		for _, calls := range []int{0, 4, 4, 8, 8, 16, 8 * n} {
			add(n, calls, g.pool(r))
		}
	}
	if g.Values > 0 {
		add(sizes[1], 1500, r.Perm(g.Values))
	} else {
		add(sizes[1], 60, []int{0, 1, -1, math.MinInt, math.MaxInt})
		add(sizes[1], 1500, nil)
	}
	return all
}

// valid reports whether every caller keeps to its role.
func (g scenarios) valid(s checker.Scenario) bool {
	return g.ManyWriters || !s.Any(func(op history.Op) bool { return (op.Method == write) != (op.Thread == writer) })
}
