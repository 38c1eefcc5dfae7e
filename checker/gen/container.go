package gen

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Container makes scenarios for an object that items are put into and taken out of, and whose
// calls never wait.
type Container struct{ Put, Take history.Method }

// Scenarios gives all that an object needs.
func (g Container) Scenarios() checker.Scenarios {
	return checker.Scenarios{Generate: g.generate, Sequential: g.sequential}
}

// Call puts the next item, or else takes one.
func (g Container) Call(thread int, put bool, values *Items) history.Op {
	if put {
		return Call(thread, g.Put, values.Next())
	}
	return Call(thread, g.Take)
}

// Puts has thread 0 put so many items.
func (g Container) Puts(count int, values *Items) []history.Op { return values.Calls(count, 0, g.Put) }

// Takes has thread 0 take so many.
func (g Container) Takes(count int) []history.Op { return Repeat(count, Call(0, g.Take)) }

// Passes has thread 0 put so many items, and take one after each.
func (g Container) Passes(count int, values *Items) []history.Op {
	return g.script(0, 2*count, values, func(i int) bool { return i%2 == 0 })
}

// script is built in place. Some scenarios get only a run or two, so their garbage can outweigh that of the runs.
func (g Container) script(thread, calls int, values *Items, puts func(call int) bool) []history.Op {
	ops := make([]history.Op, calls)
	for i := range ops {
		if ops[i].Thread, ops[i].Method = thread, g.Take; puts(i) {
			ops[i].Method, ops[i].Args[0] = g.Put, values.Next()
		}
	}
	return ops
}

func (g Container) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s, values := checker.Scenario{Endless: shape.Endless}, ItemsFor(r, shape)
	held, wantsPut := Pick(r, 0, 0, 1, 1, 2, 3), g.mood(r, shape)
	if shape.Contended {
		held = 2
		if !wantsPut(1, 0) && !wantsPut(1, 1) {
			held += (shape.Threads - 1) * shape.Calls
		}
	}

	// Items that have come and gone leave nodes to reuse; items that stay fill a table.
	age := shape.Age(r)
	passes := func(i int) bool { return i%2 == 0 }
	if age > 2 && OneIn(r, 2) {
		held, age = held+age, 0
	} else if OneIn(r, 2) {
		passes = func(i int) bool { return i < age }
	}
	s.Before = g.script(0, 2*age+held, values, func(i int) bool { return i >= 2*age || passes(i) })
	s.Threads = Times(shape.Threads, func(thread int) []history.Op {
		return g.script(thread, shape.Length(r, thread), values, func(i int) bool { return wantsPut(thread, i) })
	})

	// One more item shows an end that has been left dangling.
	extra, left := r.IntN(2), max(held-Count(g.Take, s.Threads...), 0)+Count(g.Put, s.Threads...)
	s.After = g.script(0, left+2*extra+1, values, func(i int) bool { return i < extra })
	return s
}

// Churning is for [Churn]. It keeps the container nearly empty and leaves it nodes to spare, so that they go round
// quickly. At the end it puts first, since a node that is both free and in use shows only then.
func (g Container) Churning(r *rand.Rand, shape checker.Shape) checker.Scenario {
	values, spare, least := &Items{}, r.IntN(4), Pick(r, 0, 0, 1)
	held, most := least+Pick(r, 0, 0, 1), least+Pick(r, 1, 2, 2, 3)
	s := checker.Scenario{Before: slices.Concat(g.Puts(spare+held, values), g.Takes(spare)), Threads: make([][]history.Op, 2)}
	s.Threads[0] = g.script(0, Pick(r, 1, 2, 2), values, func(int) bool { return OneIn(r, 2) })
	for range shape.Calls {
		put := held == least || held < most && OneIn(r, 2)
		if held--; put {
			held += 2
		}
		s.Threads[1] = append(s.Threads[1], g.Call(1, put, values))
	}
	extra := r.IntN(3)
	s.After = slices.Concat(g.Puts(extra, values), g.Takes(held+len(s.Threads[0])+extra+1))
	return s
}

// mood decides, for one scenario, which calls put.
func (Container) mood(r *rand.Rand, shape checker.Shape) func(thread, call int) bool {
	if shape.Contended {
		victimPuts, alternate := OneIn(r, 2), OneIn(r, 3)
		return func(thread, call int) bool {
			if thread > 0 && alternate {
				return call%2 == 0
			}
			return victimPuts
		}
	}
	if OneIn(r, 5) {
		producers := r.Uint64()
		return func(thread, _ int) bool { return producers>>thread&1 == 1 }
	}
	percent := Pick(r, 35, 50, 50, 65)
	return func(int, int) bool { return Percent(r, percent) }
}

// sequential makes every sequence of up to six calls, then long ones that fill and drain.
func (g Container) sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	add := func(ops ...[]history.Op) { scenarios = append(scenarios, Alone(0, ops...)) }
	const short = 6
	for pattern := range 1 << short {
		values := &Items{}
		add(g.script(0, short, values, func(i int) bool { return pattern>>i&1 == 1 }), g.Takes(short+1))
	}
	for _, edge := range Edges {
		add(Each(g.Put, edge, edge, 1), g.Takes(4))
	}
	for _, calls := range []int{40, 300, 3000} {
		values := &Items{Rand: r, Repeated: calls == 300}
		add(g.script(0, calls, values, func(i int) bool { return r.IntN(calls) > i/2+calls/4 }), g.Takes(calls/4))
	}
	for _, count := range []int{70, 2100} {
		values := &Items{}
		add(g.Puts(count, values), g.Takes(count+1), g.Puts(3, values), g.Takes(4))
	}
	return scenarios
}

// Pairs sets a put against a take, either way round, with the two ends well apart. Both ends have
// been used, since the first take may have more to do than the later ones.
func (g Container) Pairs() []checker.Scenario {
	const held = 4
	return []checker.Scenario{g.Pair(held, 1, true, false), g.Pair(held, 1, false, true)}
}

// Pair sets two calls against each other, once so many items are held and so many have gone. Takes then
// look at what the calls have done.
func (g Container) Pair(held, gone int, firstPuts, secondPuts bool) checker.Scenario {
	values := &Items{}
	return checker.Scenario{
		Before:  slices.Concat(g.Puts(held+gone, values), g.Takes(gone)),
		Threads: [][]history.Op{{g.Call(0, firstPuts, values)}, {g.Call(1, secondPuts, values)}},
		After:   g.Takes(held + 1),
	}
}
