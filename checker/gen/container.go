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

func (g Container) call(thread int, put bool, values *Items) history.Op {
	if put {
		return Call(thread, g.Put, values.Next())
	}
	return Call(thread, g.Take)
}

func (g Container) puts(count int, values *Items) []history.Op { return g.withPuts(nil, count, values) }

func (g Container) takes(count int) []history.Op { return g.withTakes(nil, count) }

// withPuts and withTakes append calls by thread 0.
func (g Container) withPuts(ops []history.Op, count int, values *Items) []history.Op {
	ops = g.withTakes(ops, count)
	for i := len(ops) - count; i < len(ops); i++ {
		ops[i].Method, ops[i].Args[0] = g.Put, values.Next()
	}
	return ops
}

func (g Container) withTakes(ops []history.Op, count int) []history.Op {
	ops = append(ops, make([]history.Op, count)...)
	for i := len(ops) - count; i < len(ops); i++ {
		ops[i].Method = g.Take
	}
	return ops
}

func (g Container) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	values := &Items{Rand: r, Repeated: shape.Threads*shape.Calls <= 10 && OneIn(r, 8)}
	s := checker.Scenario{Endless: shape.Endless}
	held, wantsPut := Pick(r, 0, 0, 1, 1, 2, 3), g.mood(r, shape)
	if shape.Contended {
		held = 2
		if !wantsPut(1, 0) && !wantsPut(1, 1) {
			held += (shape.Threads - 1) * shape.Calls
		}
	}

	// Items that have come and gone leave nodes to reuse; items that stay fill a table.
	switch age := shape.Age(r); {
	case age > 2 && OneIn(r, 2):
		held += age
	case OneIn(r, 2):
		s.Before = g.withTakes(g.withPuts(slices.Grow(s.Before, 2*age+held), age, values), age)
	default:
		s.Before = slices.Grow(s.Before, 2*age+held)
		for range age {
			s.Before = g.withTakes(g.withPuts(s.Before, 1, values), 1)
		}
	}
	s.Before = g.withPuts(s.Before, held, values)

	puts, takes := 0, 0
	s.Threads = make([][]history.Op, shape.Threads)
	for thread := range s.Threads {
		ops := g.takes(shape.Length(r, thread))
		for i := range ops {
			if ops[i].Thread = thread; wantsPut(thread, i) {
				ops[i].Method, ops[i].Args[0] = g.Put, values.Next()
				puts++
			} else {
				takes++
			}
		}
		s.Threads[thread] = ops
	}

	// One more item shows an end that has been left dangling.
	extra := r.IntN(2)
	s.After = g.withTakes(g.puts(extra, values), max(held-takes, 0)+puts+extra+1)
	return s
}

// Churning is for [Churn]. It keeps the container nearly empty and leaves it nodes to spare, so that they go round
// quickly. At the end it puts first, since a node that is both free and in use shows only then.
func (g Container) Churning(r *rand.Rand, shape checker.Shape) checker.Scenario {
	values, spare, least := &Items{}, r.IntN(4), Pick(r, 0, 0, 1)
	held, most := least+Pick(r, 0, 0, 1), least+Pick(r, 1, 2, 2, 3)
	s := checker.Scenario{Before: slices.Concat(g.puts(spare+held, values), g.takes(spare)), Threads: make([][]history.Op, 2)}
	for range Pick(r, 1, 2, 2) {
		s.Threads[0] = append(s.Threads[0], g.call(0, OneIn(r, 2), values))
	}
	for range shape.Calls {
		put := held == least || held < most && OneIn(r, 2)
		if held--; put {
			held += 2
		}
		s.Threads[1] = append(s.Threads[1], g.call(1, put, values))
	}
	extra := r.IntN(3)
	s.After = slices.Concat(g.puts(extra, values), g.takes(held+len(s.Threads[0])+extra+1))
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
	return func(int, int) bool { return r.IntN(100) < percent }
}

// sequential makes every sequence of up to six calls, then long ones that fill and drain.
func (g Container) sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	add := func(ops ...[]history.Op) { scenarios = append(scenarios, Alone(0, ops...)) }
	const short = 6
	for pattern := range 1 << short {
		values, ops := &Items{}, make([]history.Op, short)
		for i := range ops {
			ops[i] = g.call(0, pattern>>i&1 == 1, values)
		}
		add(ops, g.takes(short+1))
	}
	for _, edge := range Edges {
		add(Each(g.Put, edge, edge, 1), g.takes(4))
	}
	for _, calls := range []int{40, 300, 3000} {
		values, ops := &Items{Rand: r, Repeated: calls == 300}, make([]history.Op, calls)
		for i := range ops {
			ops[i] = g.call(0, r.IntN(calls) > i/2+calls/4, values)
		}
		add(ops, g.takes(calls/4))
	}
	for _, count := range []int{70, 2100} {
		values := &Items{}
		add(g.puts(count, values), g.takes(count+1), g.puts(3, values), g.takes(4))
	}
	return scenarios
}

// Pairs sets a put against a take, either way round, with the two ends well apart. Both ends have
// been used, since the first take may have more to do than the later ones.
func (g Container) Pairs() []checker.Scenario {
	const held = 4
	var pairs []checker.Scenario
	for _, firstPuts := range []bool{true, false} {
		values := &Items{}
		pairs = append(pairs, checker.Scenario{
			Before:  slices.Concat(g.puts(held+1, values), g.takes(1)),
			Threads: [][]history.Op{{g.call(0, firstPuts, values)}, {g.call(1, !firstPuts, values)}},
			After:   g.takes(held + 1),
		})
	}
	return pairs
}
