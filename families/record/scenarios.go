package record

import (
	"math"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

type scenarios struct{ manyWriters bool }

// generate lets the last threads write. An endless scenario has one writer, since it is there to
// show whether readers can hold a writer up.
func (g scenarios) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := checker.Scenario{Size: gen.Pick(r, 2, 2, 2, 3, 3, 4), Endless: shape.Endless, After: []history.Op{gen.Call(0, read)}}
	if gen.OneIn(r, 16) {
		s.Size = gen.Pick(r, 1, 5, 9, 17)
	}
	writers := 1
	if g.manyWriters && !shape.Endless && gen.OneIn(r, 2) {
		writers = 2 + r.IntN(shape.Threads-1)
	}
	// Two values that take turns show a reader that compares words to see whether they have changed.
	values := &gen.Items{Repeated: gen.OneIn(r, 4), Cycle: []int{0, 1}}
	s.Before = values.Calls(shape.Age(r), shape.Threads-1, write)
	for thread := range shape.Threads {
		writes, count := thread >= shape.Threads-writers, shape.Length(r, thread)
		if !writes {
			count = min(count, mostReads)
		}
		ops := gen.Repeat(count, gen.Call(thread, read))
		for i := range ops {
			if writes && (i == 0 || shape.Contended || !gen.OneIn(r, 6)) {
				ops[i] = gen.Call(thread, write, values.Next())
			}
		}
		s.Threads = append(s.Threads, ops)
	}
	return s
}

// lapping makes a power of two of writes, or one more, since the first may end before the Read begins.
func lapping(r *rand.Rand, shape checker.Shape) checker.Scenario {
	writes := new(gen.Items).Calls(shape.Calls>>r.IntN(2)+r.IntN(2), 1, write)
	return checker.Scenario{Size: 3, Threads: [][]history.Op{{gen.Call(0, read)}, writes}}
}

// mostReads keeps a reader short, so that it is the writer that gets far while a Read is under way.
const mostReads = 3

func (g scenarios) valid(s checker.Scenario) bool {
	onlyReads := func(ops []history.Op) bool { return gen.Count(write, ops) == 0 }
	return g.manyWriters || len(slices.DeleteFunc(slices.Clone(s.Threads), onlyReads)) <= 1
}

// sequential has values that repeat, and words that need all their bits.
func sequential(r *rand.Rand) []checker.Scenario {
	var all []checker.Scenario
	add := func(words, calls int, values ...int) {
		ops := gen.Repeat(calls+1, gen.Call(0, read))
		for i := range calls {
			if gen.OneIn(r, 2) {
				ops[i] = gen.Call(0, write, gen.Pick(r, values...))
			}
		}
		all = append(all, checker.Scenario{Size: words, Before: ops})
	}
	for _, words := range []int{2, 1, 3, 4, 8, 13, 70} {
		for _, calls := range []int{0, 4, 4, 12} {
			add(words, calls, 0, 1, 2, 3)
		}
		add(words, 40, 0, 1, -1, math.MinInt, math.MaxInt)
	}
	add(2, 3000, r.Perm(1000)...)
	return all
}
