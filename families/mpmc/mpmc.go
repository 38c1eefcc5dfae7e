// Package mpmc is the family of bounded first-in, first-out queues for any number of producers and consumers.
package mpmc

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/ring"
	"lockstep/families/rule"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// The methods of [ring.Object].
const (
	offer history.Method = iota
	poll
)

// Bind grades the solution that newRing makes.
func Bind[R ring.Ring](newRing func(capacity int) R) families.Family {
	object := ring.Object
	object.Scenarios.Generate, object.Scenarios.Valid, object.Limits.Threads = generate, nil, 0
	object.Searches = []checker.Search{gen.Churn(generate)}
	object.Advice = rule.Advice(failure.Race, "A plain slot must have one user at a time, even among calls that are a lap apart. "+
		"Wait for your turn at it, and hand it on only when you are done with the value. What calls share besides must be atomic.")

	f := ring.Bind(newRing)
	f.Target = object.Bind(func(n int) ring.Ring { return newRing(n) })
	f.Promises = []checker.Promise{
		cost.Local([]checker.Scenario{pair(offer, poll), pair(poll, offer)}), progress.Parallel([]checker.Scenario{pair(offer, offer)}),
	}
	f.Workloads = []workload.Workload{workload.Pairs{Name: "pairs", Put: offer, Take: poll, Held: 64}.Workload()}
	return f
}

var calls = gen.Container{Put: offer, Take: poll}

// generate keeps rings tiny and starts them at any slot, so that one thread can go round while another
// stands in a slot. With many calls, a larger ring would allow too many orders of its items.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	items := gen.ItemsFor(r, shape)
	s := checker.Scenario{Size: gen.Pick(r, 1, 2, 2, 2, 3, 3, 4), Endless: shape.Endless}
	if shape.Threads*shape.Calls <= 10 && gen.OneIn(r, 12) {
		s.Size = 5 + r.IntN(12)
	}
	s.Before = calls.Passes(shape.Age(r)+r.IntN(2)*r.IntN(s.Size+1), items)
	s.Before = append(s.Before, calls.Puts(gen.Pick(r, 0, s.Size, r.IntN(s.Size+1)), items)...)

	for thread := range shape.Threads {
		var ops []history.Op
		alternates, first := shape.Contended || gen.OneIn(r, 3), r.IntN(2)
		methods := gen.Pick(r, []history.Method{offer}, []history.Method{poll}, []history.Method{offer, poll})
		for i := range shape.Length(r, thread) {
			method := gen.Pick(r, methods...)
			if alternates {
				method = history.Method((first + i) % 2)
			}
			ops = append(ops, calls.Call(thread, method == offer, items))
		}
		s.Threads = append(s.Threads, ops)
	}
	s.After = slices.Concat(calls.Puts(r.IntN(2)*(s.Size+1), items), calls.Takes(s.Size+1))
	return s
}

// pair sets two calls against each other on a half-full ring, both of whose ends have been used.
func pair(first, second history.Method) checker.Scenario {
	const held = 8
	s := calls.Pair(held, 1, first == offer, second == offer)
	s.Size, s.After = 2*held, calls.Takes(held+2)
	return s
}
