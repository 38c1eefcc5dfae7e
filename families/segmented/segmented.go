// Package segmented is the family of unbounded queues that keep their items in linked arrays.
package segmented

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/spec"
	"lockstep/families"
	"lockstep/families/queue"
	"lockstep/hardware/cost"
)

var measures = []cost.Measure{{
	Name: "few failed swaps", Bound: 2, Of: cost.FailedSwaps, Cores: 12, Rounds: 3000, Turn: 8, Title: "calls lose too many races",
	Advice: "Of the threads that try CompareAndSwap on one word, all but one must start again. An Add gives each a place of its own.",
}, {
	Name: "few allocations", Bound: 0.1, Of: cost.Allocations, Cores: 4, Rounds: 3000, Title: "allocates too often",
	Advice: "One new object should serve many items. Keep each item in its slot, and not behind a pointer.",
}, {
	Name: "drops used segments", Bound: 100_000, Of: cost.BytesHeld, Rounds: 20_000, Title: "holds too much memory",
	Advice: "The queue never had more than 65 items. Are the segments huge, or does something still point to the first one?",
}}

// Bind grades the solution that newQueue makes.
func Bind[Q queue.Queue](newQueue func() Q) families.Family {
	f := queue.Bind(newQueue)
	f.Target.Generate = atTheEndOfASegment(f.Target.Generate, gen.BrinksOf(f.Target, 0, gen.Call(0, spec.Enqueue, 1)))
	duel := checker.Scenario{Threads: [][]history.Op{{gen.Call(0, spec.Enqueue, 1)}, {gen.Call(1, spec.Dequeue)}}}
	f.Promises = append(f.Promises, progress.LockFreeInDuels(duel))
	for _, m := range measures {
		f.Promises = append(f.Promises, m.Under(f.Workloads...))
	}
	return f
}

// atTheEndOfASegment lets items pass through before some of the scenarios, until a segment is nearly used up.
func atTheEndOfASegment(generate checker.Generator, brinks gen.Brinks) checker.Generator {
	const cheap, firstItem = 48, 10_000
	return func(r *rand.Rand, shape checker.Shape) checker.Scenario {
		s := generate(r, shape)
		if gen.OneIn(r, 3) {
			return s
		}
		// Either end may be the one that is near the brink.
		end, age := gen.Pick(r, spec.Enqueue, spec.Enqueue, spec.Dequeue), brinks.Draw(r, cheap)-gen.Pick(r, 0, 0, 1, 1, 2, 3)
		age = max(age-gen.Count(end, s.Before), 0)
		s.Before = append(gen.Container{Put: spec.Enqueue, Take: spec.Dequeue}.Passes(age, &gen.Items{Count: firstItem - 1}), s.Before...)
		return s
	}
}
