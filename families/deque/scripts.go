package deque

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// The owner is always thread 0.
const owner, firstThief = 0, 1

const minCapacity = 2

// valid reports whether the capacity is a power of two and every thread keeps to its own end.
func valid(s checker.Scenario) bool {
	wrongEnd := func(op history.Op) bool { return (op.Thread == owner) == (op.Method == steal) }
	return s.Size == capacityFor(s.Size) && s.HasIDsBelow(math.MaxInt) && !s.Any(wrongEnd)
}

func capacityFor(items int) int { return 1 << bits.Len(uint(max(items, minCapacity)-1)) }

// scripts makes the scenarios. If the array is fixed, it is made large enough for most pushes.
type scripts struct{ fixed bool }

// writer makes the calls of one scenario.
type writer struct{ gen.Items }

func newWriter(repeated bool) *writer {
	return &writer{gen.Items{Repeated: repeated, Cycle: []int{0, 0, 1, 1}}}
}

// repeat makes the calls of a pattern so many times over.
func (w *writer) repeat(times int, pattern ...history.Method) []history.Op {
	ops := gen.Repeat(times, gen.Sequence(owner, pattern...)...)
	for i := range ops {
		switch ops[i].Method {
		case push:
			ops[i].Args[0] = w.Next()
		case steal:
			ops[i].Thread = firstThief
		}
	}
	return ops
}

func thief(id, calls int) []history.Op { return gen.Repeat(calls, gen.Call(id, steal)) }

func (g scripts) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	w := newWriter(shape.Threads*shape.Calls <= 10 && gen.OneIn(r, 10))
	s := checker.Scenario{Endless: shape.Endless, Size: gen.Pick(r, 2, 2, 4)}

	// Items that have come and gone move the indices on, towards the end of a circular array.
	// Items that stay fill the array, so that the threads meet as it grows.
	held, gone := gen.Pick(r, 0, 1, 1, 1, 2, 2, 3, 4), gen.Pick(r, 0, 0, 0, 1, 2, 3)
	if age := shape.Age(r); gen.OneIn(r, 2) {
		held = max(held, age)
	} else {
		gone = max(gone, age)
	}
	if shape.Contended && !shape.Endless {
		held = 2 + (shape.Threads-1)*shape.Calls
	}
	s.Before = slices.Concat(w.repeat(gone, push, steal), w.repeat(held, push))
	s.Threads = threads(r, shape, w)

	if g.fixed {
		s.Size = capacityFor(gone + held + r.IntN(w.Count-gone-held+1))
	}
	// More items show an end that has been left in the wrong place.
	s.After = w.repeat(gen.Pick(r, 0, 1, min(s.Size, 4)), push)
	s.After = append(s.After, w.repeat(w.Count-gone+1, gen.Pick(r, pop, steal))...)
	return s
}

func threads(r *rand.Rand, shape checker.Shape, w *writer) (scripts [][]history.Op) {
	for i := range shape.Threads {
		scripts = append(scripts, thief(firstThief+i, shape.Length(r, i)))
	}
	switch {
	case shape.Endless:
		// The owner keeps the thieves supplied, and often takes its items back before they can.
		burst := 1 + r.IntN(3)
		scripts[r.IntN(shape.Threads)] = slices.Concat(w.repeat(burst, push), w.repeat(1+r.IntN(burst+1), pop))
	case shape.Contended && gen.OneIn(r, 4):
		scripts[0] = w.repeat(1, gen.Pick(r, push, pop))
	case shape.Contended || gen.OneIn(r, 12):
	default:
		// It takes the owner several calls to bring an index back, or to go round the array.
		scripts[0] = ownerScript(r, len(scripts[0])+r.IntN(3), w)
		for i := 1; i < len(scripts); i++ {
			scripts[i] = thief(i, len(scripts[i]))
		}
	}
	return scripts
}

func ownerScript(r *rand.Rand, calls int, w *writer) []history.Op {
	percent, bottom := gen.Pick(r, 30, 50, 50, 85), gen.Container{Put: push, Take: pop}
	return gen.Times(calls, func(int) history.Op { return bottom.Call(owner, gen.Percent(r, percent), &w.Items) })
}

// sequential makes every sequence of five calls, then long ones that wrap around and grow.
func (g scripts) sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	add := func(items int, ops ...[]history.Op) {
		s := checker.Scenario{Size: minCapacity, Before: slices.Concat(ops...)}
		if g.fixed {
			s.Size = capacityFor(items)
		}
		scenarios = append(scenarios, s)
	}
	const short, patterns = 5, 3 * 3 * 3 * 3 * 3
	for pattern := range patterns {
		w, methods := &writer{}, make([]history.Method, short)
		for i := range methods {
			methods[i], pattern = history.Method(pattern%3), pattern/3
		}
		add(2, w.repeat(1, methods...), w.repeat(2, push), w.repeat(4, steal, pop))
	}
	for _, edge := range gen.Edges {
		add(4, gen.Repeat(3, gen.Call(owner, push, edge)), new(writer).repeat(2, steal, pop))
	}
	for _, calls := range []int{40, 300, 3000} {
		w, methods := newWriter(calls == 300), gen.Times(calls, func(int) history.Method { return gen.Pick(r, push, push, push, pop, steal) })
		add(calls, w.repeat(1, methods...), w.repeat(calls/4, pop, steal))
	}
	for _, items := range []int{4, 64, 2048} {
		for _, drain := range []history.Method{pop, steal} {
			w := &writer{}
			add(items, w.repeat(items, push), w.repeat(items, drain), w.repeat(1, pop), w.repeat(items, push), w.repeat(items/2+1, steal, pop))
		}
	}
	// Enough rounds to overflow a small field that holds an index or a stamp.
	add(2, new(writer).repeat(600, push, push, steal, pop, pop))
	return scenarios
}
