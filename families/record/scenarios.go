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

// values hands out what one scenario writes. Distinct values show every reordering. Two that take
// turns show a reader that compares words to see whether they have changed.
type values struct {
	toggles bool
	count   int
}

func (v *values) write(thread int) history.Op {
	if v.count++; v.toggles {
		return gen.Call(thread, write, v.count%2)
	}
	return gen.Call(thread, write, v.count)
}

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
	v := values{toggles: gen.OneIn(r, 4)}
	for range shape.Age(r) {
		s.Before = append(s.Before, v.write(shape.Threads-1))
	}
	for thread := range shape.Threads {
		writes, count := thread >= shape.Threads-writers, shape.Length(r, thread)
		if !writes {
			count = min(count, mostReads)
		}
		ops := gen.Repeat(count, gen.Call(thread, read))
		for i := range ops {
			if writes && (i == 0 || shape.Contended || !gen.OneIn(r, 6)) {
				ops[i] = v.write(thread)
			}
		}
		s.Threads = append(s.Threads, ops)
	}
	return s
}

// lapping makes a power of two of writes, or one more, since the first may end before the Read begins.
func lapping(r *rand.Rand, shape checker.Shape) checker.Scenario {
	var v values
	writes := make([]history.Op, shape.Calls>>r.IntN(2)+r.IntN(2))
	for i := range writes {
		writes[i] = v.write(1)
	}
	return checker.Scenario{Size: 3, Threads: [][]history.Op{{gen.Call(0, read)}, writes}}
}

// mostReads keeps a reader short, so that it is the writer that gets far while a Read is under way.
const mostReads = 3

func (g scenarios) valid(s checker.Scenario) bool {
	writers := 0
	for _, ops := range s.Threads {
		if slices.ContainsFunc(ops, func(op history.Op) bool { return op.Method == write }) {
			writers++
		}
	}
	return writers <= 1 || g.manyWriters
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
