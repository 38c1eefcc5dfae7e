package vector

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

func smallest(int) int { return 1 }

// growing has one thread push, and use any of the items so far.
var growing = workload.Workload{Name: "growing", Size: smallest, MaxThreads: 1, Begin: workload.Each(func(id, _ int, r *rand.Rand) workload.Thread {
	var (
		held  int
		wrong error
	)
	return workload.Thread{Audit: func(checker.Instance) error { return wrong }, Round: func(core workload.Core) int {
		core.Call(gen.Call(id, push, held))
		held++
		core.Call(gen.Call(id, length))
		use(core, id, r.IntN(held), r.IntN(held), &wrong)
		return 4
	}}
})}

// updating has all threads use a vector of so many items.
func updating(held int) workload.Workload {
	each := workload.Each(func(id, _ int, r *rand.Rand) workload.Thread {
		dice, wrong := workload.Private[rand.PCG](), workload.Private[error]()
		dice.Seed(r.Uint64(), r.Uint64())
		own := rand.New(dice)
		return workload.Thread{Audit: func(checker.Instance) error { return *wrong }, Round: func(core workload.Core) int {
			use(core, id, own.IntN(held), own.IntN(held), wrong)
			return 2
		}}
	})
	return workload.Workload{Name: "set-get", Size: smallest, WithKeys: updating, Begin: func(object checker.Instance, threads int, r *rand.Rand) workload.Run {
		for i := range held {
			object(gen.Call(0, push, i))
		}
		return each(object, threads, r)
	}}
}

// use sets one item and gets another. Invariant: every item equals its index.
func use(core workload.Core, id, written, read int, wrong *error) {
	core.Call(gen.Call(id, set, written, written))
	if got := core.Call(gen.Call(id, get, read)); !got.OK || got.Value != read {
		*wrong = fmt.Errorf("item %d was never anything but %d, yet Get gave %d, %t", read, read, got.Value, got.OK)
	}
}
