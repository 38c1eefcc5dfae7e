package gen

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Keyed makes scenarios for a set.
type Keyed struct {
	// Keys draws so many distinct keys that get in each other's way, in rising order.
	Keys func(r *rand.Rand, count int) []int
	// Edges are keys that are allowed but easily mishandled, the lowest and highest among them.
	Edges []int
}

// The methods of a set, in the order that [Keyed] needs.
const (
	Add history.Method = iota
	Remove
	Contains
)

// Generate makes a concurrent scenario on a few keys.
func (g Keyed) Generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	if shape.Contended {
		return g.contended(r, shape)
	}
	keys := g.Keys(r, Pick(r, 1, 2, 2, 2, 3, 3, 4)+shape.Calls/6)
	s := checker.Scenario{Endless: shape.Endless}
	initial := make([]bool, len(keys))
	for range min(shape.Age(r), 2) {
		key := Pick(r, keys...)
		s.Before = append(s.Before, Call(0, Add, key), Call(0, Remove, key))
	}
	for _, k := range r.Perm(len(keys)) {
		if initial[k] = r.IntN(5) < 3; initial[k] {
			s.Before = append(s.Before, Call(0, Add, keys[k]))
		}
	}
	for thread := range shape.Threads {
		ops, present := make([]history.Op, shape.Length(r, thread)), slices.Clone(initial)
		for i := range ops {
			k := r.IntN(len(keys))
			ops[i] = Call(thread, likelyMethod(r, present[k]), keys[k])
			present[k] = ops[i].Method == Add || present[k] && ops[i].Method != Remove
		}
		s.Threads = append(s.Threads, ops)
	}
	// Removing shows a key that is in twice, and a lock that was never given up.
	if s.After = Each(Contains, keys...); OneIn(r, 2) {
		s.After = slices.Concat(Each(Remove, keys...), s.After)
	}
	return s
}

// likelyMethod favours the update that would succeed, since failed ones change nothing.
func likelyMethod(r *rand.Rand, present bool) history.Method {
	switch draw := r.IntN(10); {
	case draw < 2:
		return Contains
	case present == (draw < 8):
		return Remove
	default:
		return Add
	}
}

// contended has the rivals put in and take out the neighbours of the victim's key.
func (g Keyed) contended(r *rand.Rand, shape checker.Shape) checker.Scenario {
	keys := g.Keys(r, shape.Threads)
	own := Pick(r, len(keys)-1, len(keys)-1, r.IntN(len(keys)))
	victim := Call(0, Pick(r, Add, Add, Remove, Remove, Contains), keys[own])
	s := checker.Scenario{Threads: [][]history.Op{{victim}}, After: Each(Contains, keys...), Endless: shape.Endless}
	if victim.Method != Add {
		s.Before = Each(Add, keys[own])
	}
	for i, key := range slices.Delete(slices.Clone(keys), own, own+1) {
		toggle := []history.Op{Call(i+1, Add, key), Call(i+1, Remove, key)}
		s.Threads = append(s.Threads, slices.Repeat(toggle, (shape.Calls+1)/2))
	}
	return s
}

// Staged is for [Interrupt]. It has the rivals ask for the victim's key, and change its neighbours, while the victim adds or
// removes it. A node that this leaves half linked gets in the way of later updates to its right.
func (g Keyed) Staged(r *rand.Rand, shape checker.Shape) checker.Scenario {
	keys := g.Keys(r, Pick(r, 2, 2, 3))
	own, present := r.IntN(len(keys)), make([]bool, len(keys))
	var s checker.Scenario
	toggle := func(thread, k int) history.Op {
		if present[k] = !present[k]; present[k] {
			return Call(thread, Add, keys[k])
		}
		return Call(thread, Remove, keys[k])
	}
	for _, k := range r.Perm(len(keys)) {
		if r.IntN(5) < 2 {
			s.Before = append(s.Before, toggle(0, k))
		}
	}
	s.Threads = make([][]history.Op, shape.Threads)
	s.Threads[0] = []history.Op{toggle(0, own)}
	for thread := 1; thread < shape.Threads; thread++ {
		for range shape.Calls {
			op := Call(thread, Pick(r, Add, Remove, Remove, Contains, Contains), keys[own])
			if k := r.IntN(len(keys)); k != own && !OneIn(r, 3) {
				op = toggle(thread, k)
			}
			s.Threads[thread] = append(s.Threads[thread], op)
		}
	}
	last := len(keys) - 1
	s.After = slices.Concat([]history.Op{toggle(0, last)}, Each(Pick(r, Remove, Contains), keys...))
	return s
}

// Sequential makes short scenarios on few keys, edge keys among them, and long ones on many.
func (g Keyed) Sequential(r *rand.Rand) []checker.Scenario {
	var scenarios []checker.Scenario
	add := func(keys []int, ops ...[]history.Op) {
		scenarios = append(scenarios, Alone(0, slices.Concat(ops...), Each(Contains, keys...)))
	}
	random := func(keys []int, calls int) []history.Op {
		return Times(calls, func(int) history.Op { return Call(0, Pick(r, Add, Add, Remove, Contains), Pick(r, keys...)) })
	}
	for i := range 60 {
		keys := g.Keys(r, 1+i/15)
		add(keys, random(keys, 4+i/4))
	}
	add(g.Edges, Each(Contains, g.Edges...), Each(Remove, g.Edges...))
	for range 10 {
		add(g.Edges, random(g.Edges, 40))
	}
	for _, count := range []int{12, 40, 150} {
		keys := g.Keys(r, count)
		add(keys, random(keys, 12*count))
	}
	keys := g.Keys(r, 300)
	add(keys, Each(Add, keys...), Each(Contains, keys...), Each(Remove, keys...))
	return scenarios
}
