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
	object.Advice = advice

	f := ring.Bind(newRing)
	f.Target = object.Bind(func(n int) ring.Ring { return newRing(n) })
	f.Promises = []checker.Promise{
		cost.Local([]checker.Scenario{pair(offer, poll), pair(poll, offer)}), progress.Parallel([]checker.Scenario{pair(offer, offer)}),
	}
	f.Workloads = []workload.Workload{workload.Pairs{Name: "pairs", Put: offer, Take: poll, Held: 64}.Workload()}
	return f
}

func advice(f *failure.Failure) string {
	if f.Kind != failure.Race {
		return ""
	}
	return "A plain slot must have one user at a time, even among calls that are a lap apart. Wait for your turn at it, and hand it on " +
		"only when you are done with the value. What calls share besides must be atomic."
}

type caller struct{ items gen.Items }

func (c *caller) calls(count, thread int, method history.Method) []history.Op {
	ops := gen.Repeat(count, gen.Call(thread, method))
	for i := 0; i < count && method == offer; i++ {
		ops[i].Args[0] = c.items.Next()
	}
	return ops
}

// generate keeps rings tiny and starts them at any slot, so that one thread can go round while another
// stands in a slot. With many calls, a larger ring would allow too many orders of its items.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	few := shape.Threads*shape.Calls <= 10
	c := &caller{gen.Items{Rand: r, Repeated: few && gen.OneIn(r, 8)}}
	s := checker.Scenario{Size: gen.Pick(r, 1, 2, 2, 2, 3, 3, 4), Endless: shape.Endless}
	if few && gen.OneIn(r, 12) {
		s.Size = 5 + r.IntN(12)
	}
	for range shape.Age(r) + r.IntN(2)*r.IntN(s.Size+1) {
		s.Before = append(s.Before, gen.Call(0, offer, c.items.Next()), gen.Call(0, poll))
	}
	s.Before = append(s.Before, c.calls(gen.Pick(r, 0, s.Size, r.IntN(s.Size+1)), 0, offer)...)

	for thread := range shape.Threads {
		var ops []history.Op
		alternates, first := shape.Contended || gen.OneIn(r, 3), r.IntN(2)
		methods := gen.Pick(r, []history.Method{offer}, []history.Method{poll}, []history.Method{offer, poll})
		for i := range shape.Length(r, thread) {
			method := gen.Pick(r, methods...)
			if alternates {
				method = history.Method((first + i) % 2)
			}
			ops = append(ops, c.calls(1, thread, method)...)
		}
		s.Threads = append(s.Threads, ops)
	}
	s.After = slices.Concat(c.calls(r.IntN(2)*(s.Size+1), 0, offer), c.calls(s.Size+1, 0, poll))
	return s
}

// pair sets two calls against each other on a half-full ring, both of whose ends have been used.
func pair(first, second history.Method) checker.Scenario {
	const held = 8
	c := new(caller)
	return checker.Scenario{
		Size: 2 * held, Before: slices.Concat(c.calls(held+1, 0, offer), c.calls(1, 0, poll)),
		Threads: [][]history.Op{c.calls(1, 0, first), c.calls(1, 1, second)}, After: c.calls(held+2, 0, poll),
	}
}
