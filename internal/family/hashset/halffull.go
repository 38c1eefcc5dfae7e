package hashset

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/spec"
	"lockstep/internal/family/script"
)

// This file makes scenarios for a fixed table, whose callers promise that the keys present and the
// threads never exceed half the capacity.

// demand is an upper bound on the keys present plus the threads, under any schedule.
func demand(s checker.Scenario) int {
	present := keySet{}
	alone := present.apply(s.Before)
	// Once the threads have started, any Remove may come too early to make room.
	later := slices.Concat(slices.Concat(s.Threads...), s.After)
	present.apply(slices.DeleteFunc(later, func(op history.Op) bool { return op.Method == spec.Remove }))
	return max(alone+1, len(present)+len(s.Threads))
}

// capacityFor is the least capacity that meets a demand.
func capacityFor(demand int) int {
	capacity := leastCapacity
	for capacity < 2*demand {
		capacity *= 2
	}
	return capacity
}

// halfFull makes a scenario on the smallest table that it may have.
func halfFull(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := script.Keyed{Keys: keys}.Generate(r, shape)
	s.Size = capacityFor(demand(s))
	fresh := freshKeys(r, s)
	if script.OneIn(r, 3) {
		addBystanders(&s, s.Size/2-demand(s), fresh)
	}
	// A used table has hardly a slot that is as New left it.
	if script.OneIn(r, 12) {
		var past []history.Op
		for range s.Size {
			key := fresh()
			past = append(past, script.Call(0, spec.Add, key), script.Call(0, spec.Remove, key))
		}
		s.Before = append(past, s.Before...)
		s.Size = capacityFor(demand(s))
	}
	return s
}

func halfFullSequential(r *rand.Rand) []checker.Scenario {
	scenarios := append(script.Keyed{Keys: keys, Edges: edges}.Sequential(r), turnovers(r)...)
	for i, s := range scenarios {
		scenarios[i].Size = capacityFor(demand(s))
	}
	return scenarios
}
