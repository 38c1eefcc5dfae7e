package ring

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

const producer, consumer = 0, 1

// feeder writes the producer's calls of one scenario.
type feeder struct{ gen.Items }

func newFeeder(repeated bool) *feeder {
	return &feeder{gen.Items{Repeated: repeated, Cycle: []int{0, 0, 1, 1}}}
}

func (f *feeder) offers(count int) []history.Op { return f.Calls(count, producer, offer) }

func polls(count int) []history.Op { return gen.Repeat(count, gen.Call(consumer, poll)) }

// generate has two threads whatever the shape. Rings are tiny and start at any slot, so the two
// sides meet where it is empty, where it is full and where it wraps round.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	f := newFeeder(gen.OneIn(r, 8))
	s := checker.Scenario{Size: gen.Pick(r, 1, 1, 2, 2, 2, 3, 3, 4, 5+r.IntN(12)), Endless: shape.Endless}
	for range shape.Age(r) + r.IntN(2)*r.IntN(s.Size+1) {
		s.Before = slices.Concat(s.Before, f.offers(1), polls(1))
	}
	s.Before = append(s.Before, f.offers(gen.Pick(r, 0, s.Size, r.IntN(s.Size+1)))...)

	shape.Calls = (shape.Threads*shape.Calls + 1) / 2
	first := r.IntN(2)
	for i := range 2 {
		if calls := shape.Length(r, i); i == first {
			s.Threads = append(s.Threads, f.offers(calls))
		} else {
			s.Threads = append(s.Threads, polls(calls))
		}
	}
	s.After = slices.Concat(f.offers(r.IntN(2)*s.Size), polls(s.Size+1))
	return s
}

// sequential fills, drains and wraps round rings of many capacities.
func sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	add := func(capacity int, ops ...[]history.Op) { scenarios = append(scenarios, gen.Alone(capacity, ops...)) }
	for _, capacity := range []int{2, 1, 3, 4, 5, 8, 13, 64, 300, 1100} {
		f := &feeder{}
		add(capacity, polls(1), f.offers(capacity+1), polls(capacity+1), f.offers(capacity+1), polls(capacity+1))
		for _, bursts := range []int{6, 40, 600} {
			f := newFeeder(bursts == 40)
			var ops []history.Op
			for range bursts {
				ops = append(append(ops, f.offers(r.IntN(4))...), polls(r.IntN(4))...)
			}
			add(capacity, ops, f.offers(capacity+1), polls(capacity+1))
		}
	}
	for _, edge := range gen.Edges {
		add(2, gen.Repeat(3, gen.Call(producer, offer, edge)), polls(3))
	}
	return scenarios
}

// valid reports whether each side has one thread to itself.
func valid(s checker.Scenario) bool {
	var taken [2]bool
	for _, ops := range s.Threads {
		side := ops[0].Method
		if taken[side] || gen.Count(side, ops) < len(ops) {
			return false
		}
		taken[side] = true
	}
	return true
}

// pair sets the two sides against each other on a half-full ring.
func pair() checker.Scenario {
	const held = 8
	f := &feeder{}
	return checker.Scenario{
		Size: 2 * held, Before: f.offers(held),
		Threads: [][]history.Op{f.offers(1), polls(1)}, After: polls(held + 1),
	}
}
