package cost

import (
	"lockstep/checker/heap"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

// steadyRounds outlasts any likely batch of nodes.
const steadyRounds = 30_000

// steadyMemory judges [SteadyMemory]. It weighs what noAllocation counts, since one
// allocation can hold a thousand nodes.
func steadyMemory(t *trial, w workload.Workload) (verdict, error) {
	l := t.newLab(model.Config{})
	made, bytes := watch(l, newAllocations(l)), 0
	made.reach.enter = func(o *heap.Object) bool {
		if made.private[o].counts {
			bytes += int(o.Size())
		}
		return made.publish(o)
	}
	window, err := l.apply(load{Workload: w, cores: 1, rounds: steadyRounds, budget: runBudget})
	if err != nil {
		return verdict{}, err
	}
	return t.weigh(window.perCall(bytes)).because(made.shared.first, "does not reuse its memory", "After warm-up, %d calls took %d bytes "+
		"of new memory, most often at this line, although the object held no more items than before. Use the memory of "+
		"items that have left again; taking new memory in batches is not enough.", window.calls, bytes), nil
}
