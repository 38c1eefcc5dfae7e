package rcu

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

var sections = gen.Nested{Open: readLock, Close: readUnlock, MaxDepth: 1}

// rounds makes so many rounds for one thread, of which about percent in a hundred read.
func rounds(r *rand.Rand, id, count, percent int) (ops []history.Op) {
	for range count {
		if gen.Percent(r, percent) {
			ops = append(ops, sections.Sections(id, 1, 1)...)
		} else {
			ops = append(ops, gen.Call(id, synchronize))
		}
	}
	return ops
}

// generate always has a thread that only reads and one that only updates. Several grace periods
// often pass, since a reader that was slow to announce itself fools only the second.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	if shape.Threads > 2 && !shape.Endless && !shape.Contended && !shape.Finishing && gen.OneIn(r, 4) {
		return rivalUpdaters(r, shape)
	}
	n, ids := shape.Callers(r, 0)
	s := checker.Scenario{Size: n, Endless: shape.Endless, After: rounds(r, ids[0], 1, 0)}
	for range shape.Age(r) {
		s.Before = append(s.Before, rounds(r, r.IntN(n), 1, 50)...)
	}
	first := gen.Pick(r, 0, 100)
	for i, id := range ids {
		percent := 100
		if i < 2 {
			percent = []int{first, 100 - first}[i]
		} else if !shape.Endless { // it is there to show whether readers can starve a lone updater
			percent = gen.Pick(r, 0, 0, 0, 100, 50)
		}
		s.Threads = append(s.Threads, rounds(r, id, shape.Length(r, i), percent))
	}
	return s
}

// rivalUpdaters has several updaters wait for one section. Each may undo what another waits for, or
// take another's grace period for its own.
func rivalUpdaters(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := checker.Scenario{Size: shape.Threads + 1}
	ids := r.Perm(s.Size)
	s.Before = rounds(r, ids[0], r.IntN(2), 0)
	s.Threads = [][]history.Op{rounds(r, ids[0], 1, 100)}
	for _, id := range ids[1:] {
		s.Threads = append(s.Threads, rounds(r, id, 1, 0))
	}
	return s
}

// sequential has sections overlap, and ends some scenarios with a Synchronize that has to wait.
func sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	for _, n := range []int{2, 1, 3, 4, 8, 13, 70} {
		for _, turns := range []int{0, 1, 2, 3, 12, 2000 / n} {
			ops := rounds(r, 0, 1, 0)
			for range turns {
				ops = append(ops, overlapping(r, r.Perm(n)[:r.IntN(min(n, 3)+1)])...)
				ops = append(ops, rounds(r, r.IntN(n), r.IntN(3), 0)...)
			}
			if reader := gen.Pick(r, 0, n-1, n-1, r.IntN(n)); n > 1 {
				other := (reader + 1) % n
				ops = slices.Concat(ops, sections.Sections(reader, 1, 0), rounds(r, other, r.IntN(2), 100), rounds(r, other, 1, 0))
			}
			scenarios = append(scenarios, checker.Scenario{Size: n, Before: ops})
		}
	}
	return scenarios
}

// overlapping has all these readers enter, and then leave in any order.
func overlapping(r *rand.Rand, ids []int) (ops []history.Op) {
	for _, id := range ids {
		ops = append(ops, gen.Call(id, readLock))
	}
	for _, i := range r.Perm(len(ids)) {
		ops = append(ops, gen.Call(ids[i], readUnlock))
	}
	return ops
}
