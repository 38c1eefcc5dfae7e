package snapshot

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/hardware/workload"
)

// workloads has every thread count up in its slot, and scan after each update.
func workloads() []workload.Workload {
	return []workload.Workload{{Name: "update-scan", Begin: workload.Each(func(id, threads int, _ *rand.Rand) workload.Thread {
		count := workload.Private[int]()
		round := func(core workload.Core) int {
			*count++
			core.Call(gen.Call(id, update, *count))
			core.Call(gen.Call(id, scan))
			return 2
		}
		return workload.Thread{Round: round, Audit: func(object checker.Instance) error {
			if view := object(gen.Call(0, scan)).Values.Ints(); len(view) != threads || view[id] != *count {
				return fmt.Errorf("after all updates had returned, Scan gave %v, though thread %d had last written %d", view, id, *count)
			}
			return nil
		}}
	})}}
}
