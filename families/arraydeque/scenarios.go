package arraydeque

import (
	"math"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// dealer makes the calls of one scenario.
type dealer struct{ gen.Items }

func (d *dealer) push(thread, end int) history.Op {
	return gen.Call(thread, pushLeft+history.Method(end), d.Next())
}

func pop(thread, end int) history.Op { return gen.Call(thread, popLeft+history.Method(end)) }

func (d *dealer) call(thread, end int, pushing bool) history.Op {
	if pushing {
		return d.push(thread, end)
	}
	return pop(thread, end)
}

// drain pushes first, now and then, since that shows an end that has been left in a bad state.
func (d *dealer) drain(capacity int) (ops []history.Op) {
	for end := range 2 {
		if gen.OneIn(d.Rand, 3) {
			ops = append(ops, d.push(0, end))
		}
	}
	return append(ops, gen.Repeat(min(d.Count, capacity)+1, pop(0, d.Rand.IntN(2)))...)
}

// start keeps the deque tiny, so that the two ends meet each other and the ends of the array.
func start(r *rand.Rand, shape checker.Shape) (*dealer, checker.Scenario) {
	d := &dealer{gen.Items{Rand: r, Repeated: shape.Threads*shape.Calls <= 20 && gen.OneIn(r, 6)}}
	return d, checker.Scenario{Size: gen.Pick(r, 2, 4, 4, 6, 8), Endless: shape.Endless}
}

func seesaw(r *rand.Rand, shape checker.Shape) checker.Scenario {
	d, s := start(r, shape)
	return d.sliding(s, shape)
}

func churning(r *rand.Rand, shape checker.Shape) checker.Scenario {
	switch d, s := start(r, shape); r.IntN(3) {
	case 0:
		return d.borrowing(s)
	case 1:
		return d.sliding(s, shape)
	}
	s := generate(r, shape)
	s.Threads[0] = s.Threads[0][:1]
	return s
}

func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	d, s := start(r, shape)
	if shape.Calls > 1 && gen.OneIn(r, 8) {
		return d.sliding(s, shape)
	}
	for end, age := r.IntN(2), shape.Age(r); age > 0; age-- {
		s.Before = append(s.Before, d.push(0, end), pop(0, gen.Pick(r, end, end, 1-end)))
	}
	for range gen.Pick(r, 0, 0, 1, 1, 1, 2, 2, 3) {
		s.Before = append(s.Before, d.push(0, r.IntN(2)))
	}
	s.Threads = gen.Scripts(r, shape, d.mood(shape))
	s.After = d.drain(s.Size)
	return s
}

// sliding has the rivals move the items to and fro in a deque that is nearly empty or nearly full.
// Thread 0 can then see each slot as it would be in an empty or full deque, though there never is one.
func (d *dealer) sliding(s checker.Scenario, shape checker.Shape) checker.Scenario {
	nearlyFull, from := gen.OneIn(d.Rand, 3), d.Rand.IntN(2)
	s.Before = []history.Op{d.push(0, from)}
	if nearlyFull {
		s.Size = gen.Pick(d.Rand, 2, 2, 4)
		s.Before = gen.Times(s.Size-1, func(i int) history.Op { return d.push(0, (from+i)%2) })
	}
	s.Threads = make([][]history.Op, shape.Threads)
	s.Threads[0] = []history.Op{d.call(0, gen.Pick(d.Rand, from, 1-from, 1-from), nearlyFull)}
	for rival := 1; rival < shape.Threads; rival++ {
		for call := range shape.Calls {
			end, pushing := (from+rival)%2, (rival+call)%2 == 1
			if shape.Threads == 2 { // one rival plays both ends
				end, pushing = (from+1+(call+1)/2)%2, (call%2 == 0) != nearlyFull
			}
			s.Threads[rival] = append(s.Threads[rival], d.call(rival, end, pushing))
		}
	}
	s.After = d.drain(s.Size)
	return s
}

// borrowing overfills the deque from one end and pops one item. In a circular array that end has
// then borrowed, and the two have fought over the last slot. While thread 0 pushes at the other
// end, its rival moves the free slot there, so the deque is never full.
func (d *dealer) borrowing(s checker.Scenario) checker.Scenario {
	from := d.Rand.IntN(2)
	s.Size = gen.Pick(d.Rand, 2, 2, 4)
	s.Before = append(d.Calls(s.Size, 0, pushLeft+history.Method(from)), d.push(0, d.Rand.IntN(2)), pop(0, from))
	s.Threads = [][]history.Op{{d.push(0, 1-from)}, {pop(1, 1-from), d.push(1, from)}}
	s.After = d.drain(s.Size)
	return s
}

// mood decides, for one scenario, which ends the calls use and which of them push.
func (d *dealer) mood(shape checker.Shape) func(thread, call int) history.Op {
	r, busy := d.Rand, d.Rand.IntN(2)
	if shape.Contended {
		victimPushes, phase := gen.OneIn(r, 2), r.IntN(2)
		return func(thread, call int) history.Op {
			return d.call(thread, busy, thread == 0 && victimPushes || thread > 0 && call%2 == phase)
		}
	}
	percent, strays := gen.Pick(r, 35, 50, 50, 65), gen.Pick(r, 0, 20, 50, 50)
	return func(thread, _ int) history.Op {
		end := busy
		if gen.Percent(r, strays) {
			end = 1 - busy
		}
		return d.call(thread, end, gen.Percent(r, percent))
	}
}

// sequential makes every sequence of four calls, and then long ones that hit both ends of the array.
func sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	add := func(d *dealer, capacity int, ops []history.Op) {
		scenarios = append(scenarios, checker.Scenario{Size: capacity, Before: append(ops, d.drain(capacity)...)})
	}
	const short = 4
	for _, capacity := range []int{4, 2} {
		for pattern := range 1 << (2 * short) {
			d := &dealer{gen.Items{Rand: r}}
			add(d, capacity, gen.Times(short, func(i int) history.Op { return d.call(0, pattern>>(2*i)&1, pattern>>(2*i)&2 == 0) }))
		}
	}
	for _, edge := range []int{0, -1, -2, math.MinInt, math.MaxInt} {
		add(&dealer{gen.Items{Rand: r, Count: 2}}, 4, []history.Op{gen.Call(0, pushLeft, edge), gen.Call(0, pushRight, edge)})
	}
	for _, capacity := range []int{2, 4, 6, 10, 16, 140} {
		d := &dealer{gen.Items{Rand: r, Repeated: capacity == 4}}
		var ops []history.Op
		for range 60 {
			end, pushing := r.IntN(2), gen.OneIn(r, 2)
			for range 1 + r.IntN(capacity) {
				ops = append(ops, d.call(0, end, pushing))
			}
		}
		add(d, capacity, ops)
	}
	return scenarios
}

// pairs sets each call at one end against each at the other, in a half-full deque whose ends have
// both been used.
func pairs() (pairs []checker.Scenario) {
	const capacity = 16
	for first := range popRight + 1 {
		for _, pushing := range []bool{true, false} {
			d, end := &dealer{}, int(first)%2
			before := gen.Times(capacity/2+2, func(i int) history.Op { return d.push(0, i%2) })
			pairs = append(pairs, checker.Scenario{
				Size: capacity, Before: append(before, pop(0, left), pop(0, right)),
				Threads: [][]history.Op{{d.call(0, end, first < popLeft)}, {d.call(1, 1-end, pushing)}},
			})
		}
	}
	return pairs
}
