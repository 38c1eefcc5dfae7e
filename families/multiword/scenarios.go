package multiword

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// newDealer uses count words that lie stride apart, and gives the size that this takes.
func (k *Kind) newDealer(r *rand.Rand, count, stride int, m mood) (d *Dealer, size int) {
	const width = 3
	size = (count-1)*stride + 1
	d = &Dealer{Rand: r, Width: width, mood: m, hot: gen.Times(count, func(i int) int { return i * stride })}
	d.model, d.now = k.model(size)
	d.start = slices.Clone(d.now)
	return d, size
}

// deal draws a call, which is an update in so many percent of the cases.
func (k *Kind) deal(d *Dealer, thread, updates int) history.Op {
	if gen.Percent(d.Rand, updates) {
		update := k.Update(d, thread)
		d.model(update) // it is taken to be the next call made
		return update
	}
	return k.Look(d, thread)
}

// deals draws so many calls for thread 0.
func (k *Kind) deals(d *Dealer, calls, updates int) []history.Op {
	return gen.Times(calls, func(int) history.Op { return k.deal(d, 0, updates) })
}

func (k *Kind) observe(d *Dealer) (ops []history.Op) {
	for _, word := range d.hot {
		ops = append(ops, k.Observe(word)...)
	}
	return ops
}

func (k *Kind) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	switch m := gen.Pick(r, distinct, toggling); {
	case shape.Contended && !gen.OneIn(r, 4):
		return k.seesaw(r, shape, (shape.Threads-1)*shape.Calls/2)
	case shape.Contended:
		return k.mixed(r, shape, toggling, 1, true)
	case gen.OneIn(r, 24):
		return k.mixed(r, shape, m, 8<<r.IntN(4), false) // words that a table of stripes takes for one
	default:
		return k.mixed(r, shape, m, 1, false)
	}
}

func (k *Kind) churning(r *rand.Rand, shape checker.Shape) checker.Scenario {
	if gen.OneIn(r, 4) {
		return k.seesaw(r, shape, shape.Calls/2)
	}
	return k.mixed(r, shape, toggling, 1, true)
}

// seesawOrNearMiss has a move for each step of a call that reads both words several times.
func (k *Kind) seesawOrNearMiss(r *rand.Rand, shape checker.Shape) checker.Scenario {
	if k.NearMiss != nil && gen.OneIn(r, 2) {
		return k.NearMiss(r, shape)
	}
	return k.seesaw(r, shape, (shape.Threads-1)*shape.Calls)
}

// large has calls on dozens of words meet.
func (k *Kind) large(r *rand.Rand, shape checker.Shape) checker.Scenario {
	d, size := k.newDealer(r, gen.Pick(r, 9, 9, 17, 33, 65), 1, gen.Pick(r, distinct, toggling))
	d.Width = size
	s := checker.Scenario{Size: size, Threads: make([][]history.Op, shape.Threads), After: k.observe(d)}
	for thread := range s.Threads {
		for range shape.Calls {
			d.All = gen.OneIn(r, 2)
			s.Threads[thread] = append(s.Threads[thread], k.deal(d, thread, 70))
		}
	}
	return s
}

// mixed draws updates and looks. With a victim, thread 0 makes a single call, which is drawn first.
func (k *Kind) mixed(r *rand.Rand, shape checker.Shape, m mood, stride int, victim bool) checker.Scenario {
	d, size := k.newDealer(r, gen.Pick(r, k.Crowds...), stride, m)
	s := checker.Scenario{Size: size, Endless: shape.Endless, Threads: make([][]history.Op, shape.Threads)}
	s.Before = k.deals(d, shape.Age(r), 100)
	copy(d.start, d.now)

	// One thread often only looks, while all the others update.
	updates := slices.Repeat([]int{gen.Pick(r, 60, 80, 100)}, shape.Threads)
	if shape.Contended || gen.OneIn(r, 3) {
		updates = slices.Repeat([]int{100}, shape.Threads)
		updates[0] = gen.Pick(r, 0, 100)
	}
	var turns []int
	for thread := range shape.Threads {
		length := shape.Length(r, thread)
		if victim && thread == 0 {
			length = 1
		}
		turns = append(turns, slices.Repeat([]int{thread}, length)...)
	}
	if !victim {
		gen.Shuffled(r, turns)
	}
	for _, thread := range turns {
		s.Threads[thread] = append(s.Threads[thread], k.deal(d, thread, updates[thread]))
	}
	s.After = k.observe(d)
	return s
}

// seesaw has the rival of one call move two words up and down together, so that each word comes
// back while that call looks at the other. Or it writes what is there already, so that the call
// may lose again and again, and still has to succeed.
func (k *Kind) seesaw(r *rand.Rand, shape checker.Shape, rounds int) checker.Scenario {
	d, size := k.newDealer(r, 2, 1, toggling)
	s := checker.Scenario{Size: size, Endless: shape.Endless, After: k.observe(d)}
	up, victim := 1, k.deal(d, 0, 25)
	if shape.Contended && !gen.OneIn(r, 3) {
		up, victim = 0, k.Move(0, 0, 1, 0, 1)
	}
	s.Threads = [][]history.Op{{victim}, gen.Repeat(max(rounds, 1), k.Move(1, 0, 1, 0, up), k.Move(1, 0, 1, up, 0))}
	return s
}

// sequential goes from a few calls on two words to wide calls, extreme values and many words.
func (k *Kind) sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	add := func(count, calls int, m mood) {
		d, size := k.newDealer(r, count, 1, m)
		d.Width = min(calls, 6)
		scenarios = append(scenarios, gen.Alone(size, k.deals(d, calls, 70), k.observe(d)))
	}
	for _, calls := range []int{0, 2, 2, 3, 4, 8, 30, 100} {
		for _, count := range []int{2, 1, 3, 7} {
			add(count, calls, distinct)
			add(count, calls, toggling)
		}
	}
	add(4, 200, extreme)
	add(70, 500, distinct)
	add(300, 1000, distinct)
	add(3, 70_000, distinct)
	for _, width := range []int{9, 20, 70, MostRows} {
		d, size := k.newDealer(r, width, 1, distinct)
		d.Width, d.All = width, true
		scenarios = append(scenarios, gen.Alone(size, k.deals(d, 12, 80), k.observe(d)))
	}
	return scenarios
}

// pairs sets updates of different words against each other, near and far. All the words have been
// used, since the first use may have more to do than the later ones.
func (k *Kind) pairs() (pairs []checker.Scenario) {
	const size = 64
	for _, w := range [][4]int{
		{0, 1, 62, 63}, {40, 41, 2, 3}, {5, 20, 35, 50}, {60, 9, 27, 46},
		{10, 11, 28, 29}, {33, 17, 54, 4}, {0, 63, 21, 42}, {48, 49, 14, 15},
	} {
		pairs = append(pairs, checker.Scenario{
			Size:    size,
			Before:  []history.Op{k.Move(0, w[0], w[1], 0, 1), k.Move(1, w[2], w[3], 0, 1)},
			Threads: [][]history.Op{{k.Move(0, w[0], w[1], 1, 2)}, {k.Move(1, w[2], w[3], 1, 2)}},
		})
	}
	return pairs
}
