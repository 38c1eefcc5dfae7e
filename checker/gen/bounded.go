package gen

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Bounded makes scenarios for a container whose size is its capacity. Put waits while it is full,
// and Take while it is empty. Capacities are tiny, so that several threads wait on each side.
type Bounded Container

// Scenarios gives all that an object needs.
func (g Bounded) Scenarios() checker.Scenarios {
	return checker.Scenarios{Generate: g.generate, Sequential: g.sequential}
}

// generate makes a concurrent scenario. Most can finish under every schedule. The others leave
// calls waiting, since a later call would often make up for a wake-up that was lost.
func (g Bounded) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	calls := shape.Threads * shape.Calls
	s := checker.Scenario{Size: Pick(r, 1, 1, 1, 2, 2, 2, 3, 4), Endless: shape.Endless}
	if shape.Threads == 2 && calls > 10 && OneIn(r, 2) {
		s.Size = 5 + r.IntN(12) // with more threads, too many orders of the items would be possible
	}
	mayWait := !shape.Finishing && calls <= 10 && OneIn(r, 5)

	var held int
	var puts [][]bool // by thread and call
	switch {
	case mayWait:
		held = r.IntN(s.Size + 1)
		for i := range shape.Threads {
			puts = append(puts, Times(shape.Length(r, i), func(int) bool { return OneIn(r, 2) }))
		}
	case shape.Contended || shape.Endless || shape.Calls > 1 && OneIn(r, 4):
		held, puts = alternating(r, shape, s.Size)
	default:
		held, puts = twoSides(r, shape, s.Size)
	}

	c, values := Container(g), ItemsFor(r, shape)
	s.Before = slices.Concat(c.Passes(shape.Age(r), values), c.Puts(held, values))
	for thread, script := range puts {
		s.Threads = append(s.Threads, c.script(thread, len(script), values, func(i int) bool { return script[i] }))
	}
	if left := held + surplus(puts); 0 <= left && left <= s.Size {
		// Filling up shows room that was lost, and one Take too many shows an item that is not there.
		extra := r.IntN(2) * (s.Size - left)
		s.After = slices.Concat(c.Puts(extra, values), c.Takes(left+extra))
		if mayWait && OneIn(r, 2) {
			s.After = append(s.After, Call(0, g.Take))
		}
	}
	return s
}

// surplus is the number of puts less the number of takes.
func surplus(puts [][]bool) (net int) {
	for _, put := range slices.Concat(puts...) {
		if put {
			net++
		} else {
			net--
		}
	}
	return net
}

// alternating has every thread undo each of its calls with the next, so one of them can always go on.
func alternating(r *rand.Rand, shape checker.Shape, capacity int) (held int, puts [][]bool) {
	putFirst := OneIn(r, 2)
	if held = r.IntN(capacity); !putFirst {
		held++
	}
	for i := range shape.Threads {
		puts = append(puts, slices.Repeat([]bool{putFirst, !putFirst}, (shape.Length(r, i)+1)/2))
	}
	return held, puts
}

// twoSides makes each thread a producer or a consumer. They can finish if what is left at the end fits.
func twoSides(r *rand.Rand, shape checker.Shape, capacity int) (held int, puts [][]bool) {
	for i := range shape.Threads {
		puts = append(puts, slices.Repeat([]bool{OneIn(r, 2)}, shape.Length(r, i)))
	}
	for net := surplus(puts); ; net = surplus(puts) {
		if -capacity <= net && net <= capacity {
			return max(-net, 0) + r.IntN(capacity-max(net, -net)+1), puts
		}
		short := net < 0 // the side that has too few calls
		if i := slices.IndexFunc(puts, func(script []bool) bool { return script[0] == short }); i >= 0 {
			puts[i] = append(puts[i], short)
		} else {
			i = r.IntN(len(puts))
			puts[i] = slices.Repeat([]bool{short}, len(puts[i]))
		}
	}
}

// sequential fills, drains and wraps round. Each scenario ends with a call that has to wait.
func (g Bounded) sequential(r *rand.Rand) []checker.Scenario {
	c := Container(g)
	var scenarios []checker.Scenario
	add := func(capacity int, ops ...[]history.Op) { scenarios = append(scenarios, Alone(capacity, ops...)) }
	for _, capacity := range []int{1, 2, 3, 4, 5, 8, 13, 64, 300, 1100} {
		add(capacity, c.Takes(1))
		add(capacity, c.Puts(capacity+1, &Items{}))
		add(capacity, c.Puts(capacity, &Items{}), c.Takes(capacity+1))
		for _, calls := range []int{6, 40, 600} {
			values := &Items{Rand: r, Repeated: calls == 40}
			ops, held := g.wander(r, capacity, calls, values)
			add(capacity, ops, c.Takes(held+1))
			add(capacity, ops, c.Puts(capacity-held+1, values))
		}
	}
	for _, edge := range Edges {
		add(3, Each(g.Put, edge, edge, 1), c.Takes(4))
	}
	return scenarios
}

// wander makes random calls, none of which has to wait.
func (g Bounded) wander(r *rand.Rand, capacity, calls int, values *Items) (ops []history.Op, held int) {
	for range calls {
		put := held == 0 || held < capacity && OneIn(r, 2)
		if put {
			held++
		} else {
			held--
		}
		ops = append(ops, Container(g).Call(0, put, values))
	}
	return ops, held
}

// Pairs sets a put against a take, either way round, on a half-full container. Only calls of the other
// kind observe the first, so that drawing a ticket does not count as its change. But where items leave
// in order, the next take shows that one has made its change.
func (g Bounded) Pairs(ordered bool) (pairs []checker.Scenario) {
	c := Container(g)
	for _, held := range []int{4, 5} {
		put, take := c.Pair(held, 0, true, false), c.Pair(held, 0, false, true)
		put.Size, take.Size, take.After = 2*held, 2*held, c.Puts(held+1, &Items{Count: held + 1})
		if ordered {
			take.After = c.Takes(1)
		}
		pairs = append(pairs, put, take)
	}
	return pairs
}
