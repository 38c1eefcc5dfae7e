package hashset

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// This file makes scenarios for a fixed table, whose callers promise that the keys present and the
// threads never exceed half the capacity.

// demand is an upper bound on the keys present plus the threads, under any schedule.
func demand(s checker.Scenario) int {
	present := keySet{}
	alone := present.apply(s.Before)
	// Once the threads have started, any Remove may come too early to make room.
	later := slices.Concat(slices.Concat(s.Threads...), s.After)
	present.apply(slices.DeleteFunc(later, func(op history.Op) bool { return op.Method == gen.Remove }))
	return max(alone+1, len(present)+len(s.Threads))
}

// capacityFor is the least capacity that meets a demand.
func capacityFor(demand int) int { return max(leastCapacity, 1<<bits.Len(uint(2*demand-1))) }

// halfFull makes scenarios on the smallest table that each may have. Even that leaves so much room
// that keys seldom collide by chance.
type halfFull struct {
	colliding func() []int // see [observeCollisions]
}

func newHalfFull(target *checker.Target) halfFull {
	return halfFull{sync.OnceValue(func() []int { return observeCollisions(target) })}
}

func (h halfFull) keys(r *rand.Rand, count int) []int {
	if colliding := h.colliding(); count <= len(colliding) && gen.OneIn(r, 2) {
		return slices.Clone(colliding[:count])
	}
	return keys(r, count)
}

// duel has the threads fight over one key, while another comes and goes in its way.
func (h halfFull) duel(r *rand.Rand, shape checker.Shape) checker.Scenario {
	two := gen.Shuffled(r, h.keys(r, 2))
	prize, obstacle := two[0], two[1]
	s := checker.Scenario{Endless: shape.Endless, After: slices.Concat(gen.Each(gen.Remove, two...), gen.Each(gen.Contains, two...))}
	obstructed := gen.OneIn(r, 2)
	if obstructed {
		s.Before = gen.Each(gen.Add, two[1:]...)
	}
	for thread := range shape.Threads {
		var ops []history.Op
		present := map[int]bool{obstacle: obstructed}
		for range shape.Length(r, thread) {
			key, method := gen.Pick(r, prize, prize, obstacle), gen.Add
			if present[key] && (key == obstacle || !gen.OneIn(r, 3)) {
				method = gen.Remove
			}
			ops, present[key] = append(ops, gen.Call(thread, method, key)), method == gen.Add
		}
		s.Threads = append(s.Threads, ops)
	}
	return s
}

func (h halfFull) generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := gen.Keyed{Keys: h.keys}.Generate(r, shape)
	if !shape.Contended && gen.OneIn(r, 3) {
		s = h.duel(r, shape)
	}
	s.Size = capacityFor(demand(s))
	fresh := freshKeys(r, s)
	if gen.OneIn(r, 3) {
		addBystanders(&s, s.Size/2-demand(s), fresh)
	}
	// A used table has hardly a slot that is as New left it.
	if gen.OneIn(r, 12) {
		var past []history.Op
		for range s.Size {
			key := fresh()
			past = append(past, gen.Call(0, gen.Add, key), gen.Call(0, gen.Remove, key))
		}
		s.Before = append(past, s.Before...)
		s.Size = capacityFor(demand(s))
	}
	return s
}

func halfFullSequential(r *rand.Rand) []checker.Scenario {
	scenarios := append(gen.Keyed{Keys: keys, Edges: edges}.Sequential(r), turnovers(r)...)
	// A probe sequence must go on for as long as keys are in its way.
	for _, stride := range []int{1 << 16, 512 * goldenStride / 32} {
		keys := gen.Times(255, func(i int) int { return i * stride })
		scenarios = append(scenarios, gen.Alone(0, gen.Each(gen.Add, keys...), gen.Each(gen.Remove, keys...)))
	}
	for i, s := range scenarios {
		scenarios[i].Size = capacityFor(demand(s))
	}
	// The smaller the table, the fewer calls it takes to show that it fills up.
	slices.SortStableFunc(scenarios, func(a, b checker.Scenario) int { return a.Size - b.Size })
	return scenarios
}
